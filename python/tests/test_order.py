"""An array in the order of nodes is never silently taken for one that is indexed by id."""

import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import mmcc

pytestmark = pytest.mark.filterwarnings("error")

# The triangles 0-1-2 and 3-4-5, whose nodes first appear as 0, 1, 3, 4, 2, 5.
EDGES = np.array([[0, 1], [3, 4], [1, 2], [4, 5], [0, 2], [3, 5]])
BY_ID = [0, 0, 0, 1, 1, 1]


@pytest.fixture(params=["array", "floats", "pairs", "table", "file", "networkx", "igraph", "read"])
def source(request, tmp_path):
    np.savetxt(tmp_path / "edges.txt", EDGES, fmt="%d")
    return {
        "array": EDGES,
        "floats": EDGES.astype(float).tolist(),
        "pairs": EDGES.tolist(),
        "table": pd.DataFrame(EDGES, columns=["source", "target"]),
        "file": tmp_path / "edges.txt",
        "networkx": nx.Graph(EDGES.tolist()),
        "igraph": igraph.Graph.TupleList(EDGES.astype(str).tolist()),
        "read": pickle.loads(pickle.dumps(mmcc.read_graph(EDGES))),
    }[request.param]


def test_every_argument_that_takes_labels_warns(source):
    with pytest.warns(UserWarning, match="^labels was read in the order.*nodes=") as caught:
        assert mmcc.evaluate(source, BY_ID).max_disagreement == 4
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="^start was read in the order"):
        result = mmcc.cluster(source, start=np.array(BY_ID))
    with pytest.warns(UserWarning, match="^truth was read in the order"):
        assert mmcc.compare_with_truth(result, BY_ID).adjusted_rand_index < 1


def test_nodes_gives_the_count_or_the_order(source):
    result = mmcc.evaluate(source, BY_ID, nodes=6)
    assert (result.max_disagreement, list(result.nodes)) == (0, [0, 1, 2, 3, 4, 5])
    assert mmcc.compare_with_truth(result, BY_ID).adjusted_rand_index == 1
    order = [5, 0, 7, 4, 1, 3, 2]
    for nodes in (order, np.array(order), pd.Index(order), iter(order), dict.fromkeys(order)):
        graph = pickle.loads(pickle.dumps(mmcc.read_graph(source, nodes=nodes)))
        assert graph.nodes == order
        assert mmcc.evaluate(graph, list("bacbaba")).max_disagreement == 0


def test_ids_from_one_or_with_gaps_warn_too():
    for edges in (EDGES + 1, EDGES * 1000 - 7):
        with pytest.warns(UserWarning, match="if read by id"):
            mmcc.evaluate(edges, BY_ID)


def test_nothing_is_said_where_there_is_one_reading():
    result = mmcc.cluster(EDGES)
    for labels in (result, result.membership, result.communities):
        assert mmcc.evaluate(EDGES, labels).max_disagreement == 0
    assert mmcc.evaluate(EDGES, range(6)).clusters == 6
    assert mmcc.evaluate(EDGES, list("aabbbc")).clusters == 3  # The same partition either way.
    assert mmcc.evaluate([(0, 1), (2, 3)], [0, 0, 1, 1]).max_disagreement == 0
    assert mmcc.evaluate([("c", "a"), ("b", "d")], [0, 0, 1, 1]).max_disagreement == 0


def test_a_series_warns_only_if_its_index_may_count_rows():
    table = mmcc.cluster(EDGES).to_pandas()
    with pytest.warns(UserWarning, match="index of labels was read as ids"):
        assert mmcc.evaluate(EDGES, table["cluster"]).max_disagreement == 4
    assert mmcc.evaluate(EDGES, table.set_index("vertex")["cluster"]).max_disagreement == 0


def test_a_result_of_igraph_is_matched_by_name_if_it_has_names():
    named = igraph.Graph.TupleList(EDGES[::-1].tolist())
    assert mmcc.evaluate(EDGES, named.components()).max_disagreement == 0
    numbered = igraph.Graph(EDGES.tolist())
    assert mmcc.evaluate(numbered, numbered.components()).max_disagreement == 0
    with pytest.warns(UserWarning, match="if read by id"):
        mmcc.evaluate(EDGES, numbered.components())


@pytest.mark.parametrize("function", [mmcc.near_pairs, mmcc.fractional_costs])
def test_a_bare_array_of_results_says_which_order_it_has(function):
    with pytest.warns(UserWarning, match="not the order of the ids"):
        function(EDGES)
    assert function(mmcc.read_graph(EDGES)).shape[0] == 6
    assert function(EDGES, nodes=8).shape[0] == 8


def test_weights_stay_with_their_edges():
    graph = mmcc.read_graph([(2, 1, 5), (0, 1, 1)], nodes=4, min_weight=3)
    assert graph.edges().tolist() == [[1, 2]]


@pytest.mark.parametrize(
    ("graph", "nodes", "error", "message"),
    [
        (EDGES, 5, ValueError, "the node 5 is in the graph, but not in nodes"),
        (EDGES - 1, 6, ValueError, "the node -1 is in the graph"),
        (EDGES, [0, 1, 2, 3, 4, 5, 4], ValueError, "lists 4 more than once"),
        (EDGES, -1, ValueError, "a count from 0"),
        (EDGES, 2**31, ValueError, "a count from 0"),
        (EDGES, set(range(6)), TypeError, "in order; got set"),
        (EDGES, True, TypeError, "got bool"),
        (np.eye(4), 4, ValueError, "does not apply to a matrix"),
        (sparse.eye_array(4), 4, ValueError, "does not apply to a matrix"),
        (EDGES[:3], None, ValueError, "6 labels for 5 vertices; nodes= adds"),
    ],
)
def test_a_bad_order_is_named(graph, nodes, error, message):
    with pytest.raises(error, match=message):
        mmcc.evaluate(graph, BY_ID, nodes=nodes)
