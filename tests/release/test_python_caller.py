"""Python code that was written for release 0.1 still works, and its pickles open."""

import csv
import json
import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from surface import METHODS, WRITTEN, members, public, results, signature

import mmcc

MEMBERS = json.loads((WRITTEN / "members.json").read_text())
SIGNATURES = json.loads((WRITTEN / "signatures.json").read_text())


@pytest.fixture
def old():
    return pickle.loads((WRITTEN / "results.pickle").read_bytes())


@pytest.mark.parametrize("name", MEMBERS)
def test_every_member_remains(name):
    assert set(members(public(name))) >= set(MEMBERS[name])


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_call_remains_valid(name):
    new, old = signature(public(name)), SIGNATURES[name]
    positional = [parameter for parameter in old if parameter[1] == "POSITIONAL_OR_KEYWORD"]
    assert new[: len(positional)] == positional
    assert all(parameter in new for parameter in old)
    assert all("_empty" not in parameter[2] for parameter in new if parameter not in old)
    assert name in mmcc.__all__ or name.startswith(("plot.", "MinMax"))


@pytest.mark.parametrize("name", METHODS)
def test_the_labels_are_the_same(name):
    expected = pd.read_csv(WRITTEN / f"{name}.csv")
    with (WRITTEN / "graph.csv").open(encoding="utf-8") as file:
        pairs = list(csv.reader(file))[1:]
    reading = {"format": "edge-list", "columns": "source,target", "header": True}
    running = {"threads": 2, "backend": "cpu", "memory_limit": "1G", "progress": False}
    for result in (
        mmcc.cluster(WRITTEN / "graph.csv", **METHODS[name], **reading, **running),
        mmcc.cluster([(u, v, 2) for u, v in pairs], **METHODS[name], min_weight=1),
    ):
        assert result.labels.tolist() == expected["cluster"].tolist()
        assert result.disagreements.tolist() == expected["disagreements"].tolist()


def test_an_edge_array_keeps_the_order_of_first_appearance():
    result = mmcc.cluster(np.array([[7, 3], [5, 0], [3, 9], [7, 9]]), method="metric")
    assert (result.nodes, result.labels.tolist()) == ([7, 3, 5, 0, 9], [0, 0, 1, 1, 0])


def test_pickles_hold_what_is_computed_today(old):
    new = results()
    for name in ("graph", "numbered_graph"):
        assert old[name].nodes == new[name].nodes
        assert np.array_equal(old[name].edges(), new[name].edges())
    for name in ("evaluation", "lp", "pivot"):
        pd.testing.assert_frame_equal(old[name].to_pandas(), new[name].to_pandas())
    assert old["pivot"].trials == new["pivot"].trials
    assert old["sweep"] == new["sweep"]
    assert old["bound"].lp == pytest.approx(new["bound"].lp)
    assert old["bound"].lower_bound <= new["best"].max_disagreement <= old["best"].max_disagreement


def test_a_pickled_result_has_every_member_of_today(old):
    for name in ("graph", "best", "pivot", "evaluation", "bound", "sweep"):
        for value in (old[name], pickle.loads(pickle.dumps(old[name]))):
            assert all(hasattr(value, member) for member in members(type(value)))
            assert repr(value).startswith(type(value).__name__)


def test_pickled_objects_can_be_used(old):
    graph, best = old["graph"], old["best"]
    assert mmcc.evaluate(graph, best.labels).max_disagreement == best.max_disagreement
    assert mmcc.cluster(graph, start=best).max_disagreement <= best.max_disagreement
    model, matrix = old["estimator"], mmcc.near_pairs(graph) > 0
    labels = model.labels_.tolist()
    assert clone(model).fit_predict(matrix).tolist() == model.fit_predict(matrix).tolist() == labels
