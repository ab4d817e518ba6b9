"""Norms, caps, weighted costs and the frontier."""

import json
import math
import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import sparse
from sklearn.base import clone

import mmcc

pytestmark = pytest.mark.filterwarnings("error")

COUNT = 9
STAR = [(0, leaf) for leaf in range(1, 9)]
HALVES = np.arange(COUNT) % 2


@pytest.fixture
def triples():
    """Weights in sixteenths, which add up exactly. Some are negative."""
    random = np.random.default_rng(2)
    pairs = [(u, v) for v in range(COUNT) for u in range(v) if u == v - 1 or random.random() < 0.5]
    return [(u, v, int(random.choice([-3, 2, 7, 11, 14, 16])) / 16) for u, v in pairs]


def recount(triples, labels, threshold, unlisted=0.0, distances=False):
    weights = np.full((COUNT, COUNT), unlisted)
    for u, v, weight in triples:
        weights[u, v] = weights[v, u] = weight
    gain = threshold - weights if distances else weights - threshold
    np.fill_diagonal(gain, 0)
    return np.maximum(np.where(labels[:, None] == labels, -gain, gain), 0).sum(axis=1)


def to_matrix(triples):
    u, v, weights = zip(*triples, strict=True)
    return sparse.coo_array((weights * 2, (u + v, v + u)), shape=(COUNT, COUNT)).tocsr()


def test_every_input_gives_the_same_costs(triples, tmp_path):
    frame = pd.DataFrame(triples, columns=["source", "target", "similarity"])
    frame.to_csv(tmp_path / "g.csv", index=False)
    network = nx.Graph()
    network.add_weighted_edges_from(triples)
    weights = {"weight": frame["similarity"].tolist()}
    expected = recount(triples, HALVES, 0.5)
    for source in (
        triples,
        np.array(triples),
        frame,
        tmp_path / "g.csv",
        network,
        igraph.Graph(COUNT, [edge[:2] for edge in triples], edge_attrs=weights),
        to_matrix(triples),
        to_matrix(triples).toarray(),
    ):
        objective = mmcc.evaluate(source, HALVES, threshold=0.5, norm=2).objective
        assert objective.costs == pytest.approx(expected)
        assert objective.value == pytest.approx(np.linalg.norm(expected))
        assert objective.total == pytest.approx(expected.sum() / 2)


@pytest.mark.parametrize("norm", [1, 2.5, "max", math.inf])
@pytest.mark.parametrize(
    "weighting",
    [
        {"threshold": 0},
        {"threshold": 0.5, "unlisted": 0.25},
        {"threshold": 0.5, "unlisted": 1.0, "distances": True},
    ],
)
def test_the_objective_is_a_recount_of_the_labels(triples, norm, weighting):
    result = mmcc.cluster(triples, norm=norm, effort="fast", **weighting)
    costs = recount(triples, result.labels, **weighting)
    p = math.inf if norm == "max" else norm
    assert result.objective.norm == p
    assert result.objective.value == pytest.approx(np.linalg.norm(costs, p))
    assert result.objective.worst == pytest.approx(costs.max())
    assert result.to_pandas()["cost"].tolist() == pytest.approx(costs)
    assert not result.guarantee_holds


def test_the_default_objective_is_the_maximum_disagreement():
    result = mmcc.cluster(STAR)
    objective = result.objective
    assert (objective.norm, objective.value, objective.lower_bound) == (math.inf, 4, 4)
    assert objective.costs.tolist() == result.disagreements.tolist()
    assert result.cap_outcome is None
    assert "cost" not in result.to_pandas()


def test_an_edge_without_a_weight_counts_as_one():
    result = mmcc.evaluate(STAR, HALVES, threshold=0.5)
    assert result.objective.costs == pytest.approx(result.disagreements / 2)


def test_zeros_of_a_matrix_count_only_if_unlisted_pairs_differ():
    matrix = np.array([[0, 0, 4, 4], [0, 0, 4, 4], [4, 4, 0, np.nan], [4, 4, np.nan, 0]])
    graph = mmcc.read_graph(matrix, threshold=1, unlisted=9, distances=True)
    assert graph.edges().tolist() == [[0, 1]]
    assert mmcc.read_graph(np.triu(np.ones((4, 4))), threshold=0.75).edge_count == 6


def test_a_graph_keeps_its_costs(triples):
    array = np.array(triples)
    graph = mmcc.read_graph(array, threshold=0.5, unlisted=0.25)
    array[:, 2] = 0
    expected = recount(triples, HALVES, 0.5, 0.25)
    copy = pickle.loads(pickle.dumps(graph))
    assert repr(copy) == repr(graph)
    assert mmcc.evaluate(copy, HALVES).objective.costs == pytest.approx(expected)
    order = [*range(COUNT), "alone"][::-1]
    reordered = mmcc.evaluate(graph, [7, *HALVES[::-1]], nodes=order)
    assert reordered.objective.costs == pytest.approx([0, *expected[::-1]])


def test_results_survive_pickle(triples):
    result = mmcc.cluster(triples, threshold=0.5, norm=1, cap=100, start=HALVES)
    copy = pickle.loads(pickle.dumps(result))
    assert repr(copy) == repr(result)
    assert (copy.objective.value, copy.cap_outcome) == (result.objective.value, "met")


def test_a_cap_trades_the_total_for_the_worst_node():
    free, capped = mmcc.cluster(STAR, norm=1), mmcc.cluster(STAR, norm=1, cap=5)
    assert (free.objective.total, free.objective.value) == (7, 14)
    assert (capped.objective.total, capped.objective.worst, capped.cap_outcome) == (8, 5, "met")
    assert not capped.optimal or capped.objective.lower_bound == 16


def test_a_cap_that_is_not_met_gives_a_warning():
    with pytest.warns(UserWarning, match="cap of 3 is not met, and the bound proves"):
        result = mmcc.cluster(STAR, cap=3)
    assert (result.cap_outcome, result.max_disagreement) == ("impossible", 4)


def test_the_program_agrees(triples, tmp_path, program):
    path = tmp_path / "g.csv"
    pd.DataFrame(triples, columns=["source", "target", "weight"]).to_csv(path, index=False)
    flags = ("--threshold", 0.25, "--norm", 2, "--json", "-o", tmp_path / "labels.csv")
    report = json.loads(program("cluster", path, *flags))
    result = mmcc.cluster(path, threshold=0.25, norm=2)
    assert report["objective"]["value"] == result.objective.value
    assert pd.read_csv(tmp_path / "labels.csv")["cluster"].tolist() == result.labels.tolist()


def test_the_frontier_can_be_drawn_and_pickled():
    frontier = mmcc.frontier(STAR)
    table = frontier.to_pandas()
    assert (table["cap"].iloc[0], table["total"].iloc[0], table["total"].iloc[-1]) == (4, 10, 7)
    assert pickle.loads(pickle.dumps(frontier)) == frontier
    line = mmcc.plot.frontier(frontier, Figure().subplots()).lines[0]
    assert line.get_xydata().tolist() == table[["cap", "total"]].to_numpy().tolist()
    assert mmcc.frontier(STAR, threshold=0.5).points[-1].total == pytest.approx(3.5)


def test_the_estimator_takes_the_objective(triples):
    keywords = {"norm": 1, "cap": 50, "threshold": 0.5, "unlisted": 2, "distances": True}
    model = clone(mmcc.MinMaxCorrelationClustering(**keywords)).fit(to_matrix(triples))
    expected = mmcc.cluster(triples, **keywords)
    assert model.labels_.tolist() == expected.labels.tolist()
    assert (model.objective_.value, model.cap_outcome_) == (expected.objective.value, "met")


def test_an_empty_graph_costs_nothing():
    assert mmcc.cluster([], threshold=0.5, norm=2).objective.value == 0
    assert all(point.total == 0 for point in mmcc.frontier([]).points)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"norm": 0.5}, "norm"),
        ({"norm": math.nan}, "norm"),
        ({"norm": "l2"}, "norm must be 'max' or"),
        ({"cap": -1}, "cap"),
        ({"cap": math.nan}, "cap"),
        ({"threshold": math.inf}, "threshold"),
        ({"threshold": 1e300}, "threshold"),
        ({"unlisted": 0}, "unlisted needs a threshold"),
        ({"distances": True}, "distances needs a threshold"),
        ({"threshold": 1, "distances": True}, "unlisted"),
        ({"threshold": 1, "min_weight": 1}, "give only one"),
        ({"threshold": 1, "weight": None}, "weight=None"),
        ({"threshold": 0.5, "method": "pivot"}, "method pivot"),
        ({"norm": 1, "effort": "exact"}, "exact"),
    ],
)
def test_bad_keywords_are_named(keywords, message):
    with pytest.raises(ValueError, match=message):
        mmcc.cluster(STAR, **keywords)


def test_a_graph_is_weighted_only_when_it_is_read():
    with pytest.raises(ValueError, match="give it to read_graph"):
        mmcc.cluster(mmcc.read_graph(STAR), threshold=0.5)


@pytest.mark.parametrize(
    "function", [mmcc.lower_bound, mmcc.sweep, mmcc.near_pairs, mmcc.fractional_costs]
)
def test_unweighted_functions_refuse_costs(function):
    with pytest.raises(ValueError, match="defined only without weights"):
        function(STAR, threshold=0.5)
    with pytest.raises(ValueError, match="defined only without weights"):
        function(mmcc.read_graph(STAR, threshold=0.5))
