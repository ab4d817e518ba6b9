"""The functions agree with the command line, and behave as Python functions should."""

import io
import json
import pickle
import signal
import subprocess
import sys
import threading

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.datasets import make_blobs
from sklearn.neighbors import kneighbors_graph

import mmcc


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"effort": "fast", "seed": 5},
        {"r1": 0.5, "r2": "2/3"},
        {"method": "sampled", "samples": 4},
        {"method": "lp", "gap": 0.1},
        {"method": "pivot", "trials": 3},
    ],
)
def test_labels_are_the_command_lines(edges, path, program, options):
    flags = [f"--{key}={value}" for key, value in options.items()]
    expected = pd.read_csv(io.StringIO(program("cluster", path, "-o", "-", *flags)))
    pd.testing.assert_frame_equal(mmcc.cluster(edges, **options).to_pandas(), expected)
    assert mmcc.cluster(path, **options).labels.tolist() == expected["cluster"].tolist()


def test_bound_and_sweep_are_the_command_lines(path, program):
    expected = json.loads(program("bound", path, "--lp", "--json"))
    bound = mmcc.lower_bound(path, lp=True)
    assert bound.lower_bound == expected["lower_bound"]
    assert bound.lp == pytest.approx((expected["lp_lower"], expected["lp_upper"]))
    expected = json.loads(program("sweep", path, "--step=1/3", "--json"))
    sweep = mmcc.sweep(path, step=1 / 3)
    assert sweep.to_pandas().to_dict("records") == expected["points"]
    assert sweep.best.max_disagreement == expected["max_disagreement"]


def test_near_pairs_are_jaccard_distances():
    graph = nx.barbell_graph(4, 2)
    closed = nx.to_numpy_array(graph) + np.eye(len(graph))
    common = closed @ closed
    distances = 1 - common / (closed.sum(0) + closed.sum(0)[:, None] - common)
    near = (distances <= 0.6 + 1e-9) & ~np.eye(len(graph), dtype=bool)
    found = mmcc.near_pairs(graph, 0.6).tocoo()
    assert np.array_equal(np.column_stack([found.row, found.col]), np.argwhere(near))
    assert found.data == pytest.approx(distances[near])


def test_every_form_of_a_clustering_scores_the_same():
    graph = nx.grid_2d_graph(4, 4)
    result = mmcc.cluster(graph)
    assert nx.community.is_partition(graph, result.communities)
    home = {node: group for group in result.communities for node in group}
    expected = [len(home[node] ^ {node, *graph[node]}) for node in graph]
    by_node = dict(zip(graph, result.labels, strict=True))
    for labels in (
        pickle.loads(pickle.dumps(result)),
        result.communities,
        -result.labels,
        list(map(str, result.labels)),
        by_node,
        pd.Series(by_node)[::-1],
    ):
        assert mmcc.evaluate(graph, labels).disagreements.tolist() == expected
    assert mmcc.cluster(graph, start=result).max_disagreement <= max(expected)
    assert f"max_disagreement={max(expected)}, lower_bound=" in repr(result)


def test_an_empty_graph_has_an_empty_result():
    for source in ([], nx.Graph(), np.empty((0, 2), int), np.empty((0, 0))):
        result = mmcc.cluster(source)
        assert (result.communities, result.worst_vertex, len(result.labels)) == ([], None, 0)
        assert mmcc.near_pairs(source).shape == (0, 0)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"method": "x"}, ValueError, "method must be one of"),
        ({"r1": 1.5}, ValueError, "a radius must be"),
        ({"trials": 2}, ValueError, "does not apply"),
        ({"seed": -1}, TypeError, "seed cannot be -1"),
        ({"start": [0]}, ValueError, "1 labels for 2 vertices"),
        ({"start": [{1}]}, ValueError, "2 is in no cluster"),
        ({"start": [{1, 2}, {2}]}, ValueError, "two clusters"),
        ({"start": {1: 0, 2: 0, 3: 0}}, ValueError, "3 is not in the graph"),
    ],
)
def test_bad_options_are_named(options, error, message):
    with pytest.raises(error, match=message):
        mmcc.cluster([(1, 2)], **options)


def test_another_thread_runs_and_ctrl_c_stops_the_work(monkeypatch):
    graph = mmcc.read_graph(np.random.default_rng(1).integers(3000, size=(40_000, 2)))
    working = threading.Event()
    # The callback runs no Python code, so only the library can release the GIL or see the signal.
    results = []
    run = mmcc._run.Run({}).native | {"on_progress": slice}
    monkeypatch.setattr(mmcc._run.Run, "native", run)
    native_cluster = mmcc._core.cluster

    def watched(*arguments):
        working.set()
        results.append(native_cluster(*arguments))

    def interrupt():
        working.wait()
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(mmcc._core, "cluster", watched)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    thread = threading.Thread(target=interrupt)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            mmcc.cluster(graph, effort="high")
    finally:
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGINT, previous)
        thread.join()
    assert caught.traceback[-1].name == "watched"
    assert not results


def test_progress_goes_to_sys_stderr(edges, capsys):
    mmcc.cluster(edges)
    assert capsys.readouterr() == ("", "")
    mmcc.cluster(edges, progress=True)
    lines = capsys.readouterr().err.split("\r")
    assert len(lines) > 2 and lines[-1].startswith("mmcc: done")


def test_only_numpy_is_needed():
    code = """import sys
sys.modules.update(dict.fromkeys(["scipy", "pandas", "sklearn", "matplotlib", "typing_extensions"]))
from mmcc import *
cluster([(1, 2)]).to_pandas()"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.stderr.endswith("needs pandas, which comes with the extra mmcc[pandas]\n")


def test_the_estimator_survives_clone_and_pickle():
    matrix = kneighbors_graph(make_blobs(45, random_state=1)[0], 8)
    model = clone(mmcc.MinMaxCorrelationClustering(effort="fast", seed=3))
    expected = mmcc.cluster(matrix, effort="fast", seed=3).labels
    assert np.array_equal(model.fit_predict(matrix), expected)
    assert np.array_equal(pickle.loads(pickle.dumps(model)).labels_, expected)
    assert np.array_equal(model.fit_predict(matrix.toarray()), expected)
    assert model.fit(np.ones((2, 2))).n_clusters_ == 1
    with pytest.raises(ValueError, match="must be square"):
        model.fit(np.ones((5, 2)))


def test_pivot_reports_its_trials():
    path = [(u, u + 1) for u in range(9)]
    result = mmcc.cluster(path, method="pivot", trials=40)
    assert result.trials.count == 40
    assert result.max_disagreement <= result.trials.mean <= result.trials.worst
    assert mmcc.cluster(path).trials is None
