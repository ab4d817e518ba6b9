"""The default method on generated families of graphs, beside the metric and Leiden."""

import functools
import json

import numpy as np
import pytest

from default_method.families import FAMILIES, WITH_HUBS, generate, write_edge_list
from default_method.leiden import disagreements, run_leiden

VERTICES = 6000

each_family = pytest.mark.parametrize("family", FAMILIES)
# Tests share these, because generating and clustering take nearly all of their time.
edges_of = functools.cache(lambda family: generate(family, VERTICES))
leiden_on = functools.cache(lambda family: run_leiden(edges_of(family)))


@pytest.fixture(scope="module")
def cluster(program, tmp_path_factory):
    """Returns what the program prints, with each vertex's "labels" and "counts" added."""
    folder = tmp_path_factory.mktemp("families")

    @functools.cache
    def run(family, *options, threads=3):
        graph, labels = folder / f"{family}.txt", folder / "labels.csv"
        if not graph.exists():
            write_edge_list(edges_of(family), graph)
        printed = program("cluster", graph, "--json", "-o", labels, "--threads", threads, *options)
        rows = np.loadtxt(labels, dtype=np.int64, delimiter=",", skiprows=1)
        rows = rows[np.argsort(rows[:, 0])]
        return json.loads(printed) | {"labels": rows[:, 1], "counts": rows[:, 2]}

    return run


@each_family
def test_a_family_is_a_seeded_simple_graph_of_about_the_size_asked_for(family):
    edges = edges_of(family)
    assert len(np.unique(edges)) == edges.max() + 1 == pytest.approx(VERTICES, rel=0.05)
    assert (edges[:, 0] < edges[:, 1]).all()
    assert len(np.unique(edges, axis=0)) == len(edges)
    assert np.array_equal(generate(family, 300), generate(family, 300))
    assert not np.array_equal(generate(family, 300), generate(family, 300, seed=2))


@each_family
def test_the_reported_counts_equal_a_recount(cluster, family):
    result = cluster(family)
    counts = disagreements(edges_of(family), result["labels"])
    np.testing.assert_array_equal(result["counts"], counts)
    assert result["lower_bound"] <= result["max_disagreement"] == counts.max()
    assert 2 * result["total_disagreement"] == counts.sum()
    assert result["clusters"] == len(np.unique(result["labels"]))


@each_family
def test_the_maximum_is_no_worse_than_the_metric_or_leiden(cluster, family):
    maximum = cluster(family)["max_disagreement"]
    assert maximum <= cluster(family, "--method", "metric")["max_disagreement"]
    assert maximum <= leiden_on(family).maximum


@pytest.mark.parametrize("family", [name for name in FAMILIES if name not in WITH_HUBS])
def test_the_total_is_close_to_leidens_where_there_are_no_hubs(cluster, family):
    total = cluster(family)["total_disagreement"]
    assert total <= 1.05 * leiden_on(family).total


@each_family
def test_the_labels_do_not_depend_on_the_thread_count(cluster, family):
    np.testing.assert_array_equal(cluster(family, threads=1)["labels"], cluster(family)["labels"])


@each_family
def test_fast_effort_is_never_better_than_default(cluster, family):
    fast, default = cluster(family, "--effort", "fast"), cluster(family)
    assert default["max_disagreement"] <= fast["max_disagreement"]
    assert default["lower_bound"] >= fast["lower_bound"]
