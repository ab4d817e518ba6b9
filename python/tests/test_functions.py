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
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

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
        result.membership,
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


def test_a_progress_callable_can_stop_the_search_and_keep_its_result(capsys):
    # So dense a random graph is never proven optimal, which would end the run first.
    graph = mmcc.read_graph(np.random.default_rng(1).integers(400, size=(40_000, 2)))
    reports = []

    def until_there_is_a_clustering(report):
        reports.append(report)
        return report.max_disagreement is None

    result = mmcc.cluster(graph, effort="high", progress=until_there_is_a_clustering)
    assert result.stopped_early
    assert result.max_disagreement <= reports[-1].max_disagreement
    assert all(report.max_disagreement is None for report in reports[:-1])
    assert reports[-1].stage and reports[-1].seconds > 0
    assert capsys.readouterr() == ("", "")


def test_a_stop_before_the_first_rounding_loses_the_guarantee(edges):
    graph = mmcc.read_graph(edges)
    assert mmcc.cluster(graph).guarantee_holds
    result = mmcc.cluster(graph, progress=lambda report: False)
    assert result.stopped_early and not result.guarantee_holds
    assert "guarantee_holds=False" in repr(pickle.loads(pickle.dumps(result)))


def test_only_false_or_an_exception_from_a_progress_callable_stops_the_work(edges):
    reports = []
    assert not mmcc.cluster(edges, progress=reports.append).stopped_early
    assert isinstance(reports[0], mmcc.Progress)
    assert not mmcc.cluster(edges, progress=lambda report: 0).stopped_early
    for answer in (False, np.False_):
        with pytest.raises(mmcc.Interrupted):
            mmcc.sweep(edges, progress=lambda report, answer=answer: answer)
    with pytest.raises(ZeroDivisionError):
        mmcc.cluster(edges, progress=lambda report: 1 / 0)


def test_fractional_costs_follow_their_definition():
    graph = nx.barbell_graph(4, 2)
    closed = nx.to_numpy_array(graph) + np.eye(len(graph))
    common = closed @ closed
    distances = 1 - common / (closed.sum(0) + closed.sum(0)[:, None] - common)
    expected = np.where(closed, distances, 1 - distances).sum(axis=1)
    assert mmcc.fractional_costs(graph) == pytest.approx(expected)
    assert mmcc.fractional_costs([]).shape == (0,)


def test_norms_are_the_command_lines(path, program, tmp_path):
    result = mmcc.cluster(path)
    result.to_pandas().to_csv(tmp_path / "labels.csv", index=False)
    norms = json.loads(program("evaluate", path, tmp_path / "labels.csv", "--json"))["norms"]
    assert (result.norm(1), result.norm(np.inf)) == (norms["l1"], norms["linf"])
    assert result.norm(2) == pytest.approx(norms["l2"])
    assert result.norm(3) == pytest.approx((result.disagreements**3).sum() ** (1 / 3))
    assert result.norm(10**6) == pytest.approx(norms["linf"], rel=1e-4)
    assert mmcc.cluster([]).norm(np.inf) == mmcc.cluster([(1, 2)]).norm(3) == 0
    with pytest.raises(ValueError, match="at least 1"):
        result.norm(0.5)


def test_the_indices_against_a_truth_are_scikit_learns(edges):
    result = mmcc.cluster(edges, nodes=42)
    truth = np.random.default_rng(4).integers(5, size=42)
    groups = [np.flatnonzero(truth == group) for group in range(5)]
    other = mmcc.evaluate(edges, groups)
    for form in (truth, truth.astype(str), pd.Series(truth), dict(enumerate(truth)), groups, other):
        agreement = mmcc.compare_with_truth(result, form)
        assert (agreement.adjusted_rand_index, agreement.normalized_mutual_information) == (
            pytest.approx(adjusted_rand_score(truth, result.labels)),
            pytest.approx(normalized_mutual_info_score(truth, result.labels)),
        )
    with pytest.warns(UserWarning, match="no group for 2 of the 42"):
        agreement = mmcc.compare_with_truth(result, [None, np.nan, *truth[2:]])
    expected = adjusted_rand_score(truth[2:], result.labels[2:])
    assert agreement.adjusted_rand_index == pytest.approx(expected)


def test_a_truth_may_overlap_and_name_other_nodes():
    result = mmcc.evaluate(nx.empty_graph(25), [0] * 3 + [1] * 12 + [2] * 10)
    with pytest.warns(UserWarning) as caught:
        agreement = mmcc.compare_with_truth(result, [range(6), [*range(5, 15), 99]])
    assert [str(warning.message) for warning in caught] == [
        "truth has nodes that the graph lacks; 1 were left out",
        "truth has no group for 10 of the 25 nodes",
    ]
    assert agreement.adjusted_rand_index is agreement.normalized_mutual_information is None
    assert agreement.containment == [
        mmcc.Containment(1, 12, 10, 1),
        mmcc.Containment(2, 10, 0, None),
    ]
    with pytest.raises(ValueError, match="no node of the graph"):
        mmcc.compare_with_truth(result, {"0": 1})


def test_only_numpy_is_needed():
    code = """import sys
sys.modules.update(dict.fromkeys(["scipy", "pandas", "sklearn", "matplotlib", "typing_extensions"]))
from mmcc import *
cluster([(1, 2)]).to_pandas()"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.stderr.endswith("needs pandas, which comes with the extra mmcc[pandas]\n")


def test_pivot_reports_its_trials():
    path = [(u, u + 1) for u in range(9)]
    result = mmcc.cluster(path, method="pivot", trials=40)
    assert result.trials.count == 40
    assert result.max_disagreement <= result.trials.mean <= result.trials.worst
    assert mmcc.cluster(path).trials is None
