"""Every kind of input gives the graph that the same records give in a file."""

import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import mmcc

pytestmark = pytest.mark.filterwarnings("ignore:weights were reduced")


def pairs(graph):
    return {frozenset((str(graph.nodes[u]), str(graph.nodes[v]))) for u, v in graph.edges()}


def test_records_keep_the_order_of_a_file(edges, path):
    expected = mmcc.read_graph(path)
    for source in (
        edges,
        edges.astype(np.uint8),
        edges.astype(float),
        edges.astype(str),
        np.asfortranarray(edges),
        edges.tolist(),
        map(tuple, edges.tolist()),
        pd.DataFrame(edges),
        pd.DataFrame({"id": range(len(edges)), "from": edges[:, 0], "to": edges[:, 1]}),
        pd.DataFrame(edges.astype(str), columns=["left", "right"]).astype("category"),
        nx.MultiDiGraph(edges.tolist()),
        igraph.Graph.TupleList(edges.astype(str).tolist()),
        pickle.loads(pickle.dumps(expected)),
    ):
        graph = mmcc.read_graph(source)
        assert list(map(str, graph.nodes)) == expected.nodes
        assert np.array_equal(graph.edges(), expected.edges())
    assert np.array_equal(mmcc.read_graph(edges * -(10**12)).edges(), expected.edges())


@pytest.mark.parametrize("min_weight", [None, -1, 0, 1.5])
def test_weights_follow_the_rule_for_files(edges, tmp_path, min_weight):
    weights = np.random.default_rng(2).integers(-2, 4, len(edges))
    table = pd.DataFrame({"source": edges[:, 0], "target": edges[:, 1], "weight": weights})
    table.to_csv(tmp_path / "table.csv", index=False)
    expected = pairs(mmcc.read_graph(tmp_path / "table.csv", min_weight=min_weight))
    network = nx.from_pandas_edgelist(table, edge_attr=True, create_using=nx.MultiDiGraph)
    for source in (
        table,
        table.to_numpy(),
        table.to_numpy().tolist(),
        network,
        network.edges(data=True),
        igraph.Graph(edges.tolist(), edge_attrs={"weight": weights.tolist()}),
        sparse.coo_array((weights, edges.T), shape=(42, 42)),
    ):
        assert pairs(mmcc.read_graph(source, min_weight=min_weight)) == expected


@pytest.mark.parametrize("min_weight", [None, 0, 2])
def test_a_dense_matrix_follows_the_rule_for_files(tmp_path, min_weight):
    matrix = np.random.default_rng(3).choice([np.nan, -1, 0, 0, 1, 3], (9, 9))
    frame = pd.DataFrame(matrix, list("abcdefghi"), list("abcdefghi"))
    frame.to_csv(tmp_path / "matrix.csv")
    expected = mmcc.read_graph(tmp_path / "matrix.csv", min_weight=min_weight).edges()
    for source in (matrix, frame, frame[::-1]):
        assert np.array_equal(mmcc.read_graph(source, min_weight=min_weight).edges(), expected)


@pytest.mark.parametrize("seed", range(60))
def test_compressed_rows_skip_the_sort_only_when_symmetric(seed):
    random = np.random.default_rng(seed)
    size = 500 if seed % 10 == 0 else int(random.integers(1, 9))
    dense = random.random((size, size)) < 0.25
    dense |= dense.T
    for _ in range(seed % 3):
        dense[tuple(random.integers(size, size=2))] ^= True
    rows = sparse.csr_array(dense)
    run = mmcc._run.Run({"threads": 3}).native
    direct = mmcc._core.from_rows(rows.indptr.astype(np.int64), rows.indices, run)
    assert (direct is not None) == np.array_equal(dense, dense.T)
    expected = np.argwhere(np.triu(dense | dense.T, 1))
    for source in (rows, rows.tocsc(), rows.tolil(), rows.tobsr(), sparse.csr_matrix(rows)):
        assert np.array_equal(mmcc.read_graph(source).edges(), expected)


def test_unsorted_rows_are_read_and_left_alone():
    matrix = sparse.csr_array((np.ones(5), [2, 1, 0, 0, 0], [0, 2, 4, 5]), shape=(3, 3))
    assert mmcc.read_graph(matrix).edges().tolist() == [[0, 1], [0, 2]]
    assert matrix.indices.tolist() == [2, 1, 0, 0, 0]


def test_format_and_columns_settle_doubt():
    array = np.array([[0, 1], [1, 2]])
    assert mmcc.read_graph(array, format="matrix").edge_count == 1
    assert mmcc.read_graph(array, format="edge-list").edge_count == 2
    table = pd.DataFrame({"p": [1, -1], "q": ["a", "b"], "r": ["b", "c"]})
    assert pairs(mmcc.read_graph(table, columns=("q", 3, "p"))) == {frozenset("ab")}
    assert mmcc.read_graph(table, columns="q,r").edge_count == 2


@pytest.mark.parametrize(
    ("source", "options", "error", "message"),
    [
        (np.eye(2), {}, ValueError, "2x2 array is ambiguous"),
        (np.arange(9).reshape(3, 3), {}, ValueError, "3x3 array is ambiguous"),
        (np.ones((2, 5)), {}, ValueError, "must be square, or"),
        (np.full((4, 2), 0.5), {}, ValueError, "whole numbers"),
        (np.eye(4) * 1j, {}, ValueError, "complex"),
        (sparse.csr_array((2, 3)), {}, ValueError, "must be square"),
        (sparse.csr_array(np.full((2, 2), np.inf)), {}, ValueError, "not a finite"),
        ([("a", "b", np.nan)], {}, ValueError, "not a finite"),
        ([("a", "b", "c")], {}, ValueError, "must be numbers"),
        ([("a", None)], {}, ValueError, "missing"),
        (["ab", "cd"], {}, TypeError, "each edge"),
        ([(1, 2)], {"min_weight": 1}, ValueError, "no weights"),
        ([(1, 2, 3)], {"weight": None, "min_weight": 1}, ValueError, "with weight=None"),
        ([(1, 2, 3)], {"weight": "p"}, ValueError, "weight='p' does not apply"),
        ([(1, 2, 3)], {"weight": False}, TypeError, "weight must be"),
        (np.eye(4), {"weight": "p"}, ValueError, "weight='p' does not apply"),
        (sparse.eye_array(4), {"weight": "p"}, ValueError, "weight='p' does not apply"),
        (__file__, {"weight": None, "columns": "1,2,3"}, ValueError, "columns names a weight"),
        (mmcc.read_graph([(1, 2)]), {"weight": None}, ValueError, "already read"),
        ([(1, 2)], {"header": True}, ValueError, "header does not apply"),
        ([(1, 2)], {"thread": 1}, TypeError, "'thread'"),
        (pd.DataFrame({"source": [1], "target": [np.nan]}), {}, ValueError, "missing"),
        (pd.DataFrame({"source": [1], "target": [2], "x": [-1]}), {}, ValueError, "may hold"),
        ("no-such-file.csv", {}, FileNotFoundError, "no-such-file"),
        (7, {}, TypeError, "expected a graph"),
    ],
)
def test_bad_input_is_named(source, options, error, message):
    with pytest.raises(error, match=message):
        mmcc.read_graph(source, **options)


def test_weight_names_the_attribute_or_ignores_them_all():
    table = pd.DataFrame({"from": [0, 1, 2], "to": [1, 2, 3], "weight": [-1, 1, 1], "p": [9, 9, 0]})
    network = nx.from_pandas_edgelist(table, "from", "to", edge_attr=True)
    for source in (table, network, network.edges(data=True), igraph.Graph.DataFrame(table)):
        assert mmcc.read_graph(source).edges().tolist() == [[1, 2], [2, 3]]
        assert mmcc.read_graph(source, weight="p").edges().tolist() == [[0, 1], [1, 2]]
        assert mmcc.read_graph(source, weight=None).edge_count == 3
        with pytest.raises(ValueError, match="'q'"):
            mmcc.read_graph(source, weight="q")


def test_weight_completes_the_columns_of_a_table(tmp_path):
    table = pd.DataFrame({"a": [0, 1, 2], "b": [1, 2, 3], "weight": [-1, 1, 1], "p": [9, 9, 0]})
    table.to_csv(tmp_path / "table.csv", index=False)
    for source in (table, tmp_path / "table.csv"):
        for weight, kept in (("p", [0, 1]), ("weight", [1, 2]), (None, [0, 1, 2])):
            graph = mmcc.read_graph(source, columns="a,b", weight=weight)
            assert graph.edges()[:, 0].tolist() == kept


@pytest.mark.filterwarnings("error")
def test_without_weights_every_listed_pair_is_positive(tmp_path):
    matrix = np.array([[0, -2, 0, 0], [-2, 0, 5, 0], [0, 5, 0, 0], [0, 0, 0, 0]])
    files = {
        "titled.csv": "source,target,weight\n0,1,-2\n1,2,high\n",
        "unknown.csv": "source,target,x\n0,1,-2\n1,2,5\n",
        "plain.txt": "0 1 -2\n1 2 5\n",
        "matrix.csv": ",a,b,c\na,0,-2,0\nb,-2,0,5\nc,0,5,0\n",
        "rows.mtx": "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 -2\n2 3 0\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    for source in (
        matrix,
        sparse.csr_array(matrix),
        sparse.coo_array(matrix),
        np.array([[0, 1, -2], [1, 2, np.nan]]),
        [(0, 1, -2), (1, 2, "high")],
        pd.read_csv(tmp_path / "unknown.csv"),
        *(tmp_path / name for name in files),
    ):
        assert mmcc.read_graph(source, weight=None).edges().tolist() == [[0, 1], [1, 2]]


def test_dropping_weights_is_announced_at_the_callers_line():
    with pytest.warns(UserWarning, match="reduced to signs") as caught:
        mmcc.cluster([(1, 2, 0.5)])
    assert caught[0].filename == __file__
