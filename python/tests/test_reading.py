"""Binary files, and the account of unused columns and attributes in memory."""

import json
import zipfile

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import mmcc

pytestmark = [
    pytest.mark.filterwarnings("error"),
    pytest.mark.filterwarnings("ignore:weights were reduced"),
]

SIGNED = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "weight": [0.5, -1]})
DISTANCES = np.array([[0, 0, 8, 9], [0, 0, 8, 9], [8, 8, 0, 3], [9, 9, 3, 0]])


def edges(source, **options):
    return mmcc.read_graph(source, **options).edges().tolist()


def in_memory(table):
    network = nx.from_pandas_edgelist(table, edge_attr=True)
    return table, network, network.edges(data=True), igraph.Graph.DataFrame(table, use_vids=False)


def test_binary_files_are_known_by_their_content(tmp_path):
    SIGNED.to_parquet(tmp_path / "parquet")
    SIGNED.to_excel(tmp_path / "book.xlsx", startrow=2, startcol=1, index=False)
    matrix = np.array([[0, 1, 0, 0], [1, 0, -1, 0], [0, -1, 0, 0], [0, 0, 0, 0]])
    np.save(tmp_path / "dense.npy", matrix)
    np.savez(tmp_path / "dense.npz", matrix)
    sparse.save_npz(tmp_path / "sparse.npz", sparse.csr_array(matrix))
    with zipfile.ZipFile(tmp_path / "text.zip", "w") as archive:
        archive.writestr("Zoë.csv", SIGNED.to_csv(index=False))
    for path in tmp_path.iterdir():
        assert edges(path) == [[0, 1]], path
    assert mmcc.read_graph(tmp_path / "book.xlsx").nodes == ["a", "b", "c"]
    assert edges(tmp_path / "text.zip", member="Zoë.csv", threshold=0) == [[0, 1]]


def test_several_sheets_or_arrays_need_a_choice(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        SIGNED.to_excel(book, sheet_name="signed")
        pd.DataFrame(DISTANCES, list("abcd"), list("abcd")).to_excel(book, sheet_name="far")
    np.savez(tmp_path / "arrays.npz", signed=np.eye(4), far=DISTANCES)
    for path in tmp_path.iterdir():
        with pytest.raises(ValueError, match=r"\['signed', 'far'\]; choose one with member="):
            mmcc.read_graph(path)
        assert edges(path, member="far", max_weight=3) == [[0, 1], [2, 3]]


def test_a_damaged_or_pickled_file_is_named(tmp_path):
    SIGNED.to_parquet(tmp_path / "cut.parquet")
    (tmp_path / "cut.parquet").write_bytes((tmp_path / "cut.parquet").read_bytes()[:100])
    np.save(tmp_path / "objects.npy", np.array([[{}, {}]]))
    rows = {"data": [1], "indices": [9], "indptr": [0, 1, 1], "shape": [2, 2], "format": b"csr"}
    np.savez(tmp_path / "outside.npz", **rows)
    for path in tmp_path.iterdir():
        with pytest.raises(ValueError, match=f"{path.name}: cannot read it as"):
            mmcc.read_graph(path)


def test_what_networkx_and_igraph_write_is_read(tmp_path):
    network = nx.from_pandas_edgelist(SIGNED.rename(columns={"weight": "sign"}), edge_attr=True)
    for kind in ("gexf", "gml", "graphml", "edgelist"):
        getattr(nx, f"write_{kind}")(network, tmp_path / kind)
    (tmp_path / "links").write_text(json.dumps(nx.node_link_data(network, edges="links")))
    (tmp_path / "cytoscape").write_text(json.dumps(nx.cytoscape_data(network)))
    for path in tmp_path.iterdir():
        graph = mmcc.read_graph(path)
        assert (graph.nodes, graph.edges().tolist()) == (["a", "b", "c"], [[0, 1]]), path
    igraph.Graph.DataFrame(SIGNED, use_vids=False).write_graphml(str(tmp_path / "named"))
    with pytest.warns(UserWarning, match="give names='name'"):
        assert mmcc.read_graph(tmp_path / "named").nodes == ["n0", "n1", "n2"]
    assert mmcc.read_graph(tmp_path / "named", names="name").nodes == ["a", "b", "c"]


def test_a_sign_is_used_or_questioned(tmp_path):
    for source in in_memory(SIGNED.rename(columns={"weight": "sign"})):
        assert edges(source) == [[0, 1]]
    both = SIGNED.assign(weight=1, sign=[1, -1])
    both.to_csv(tmp_path / "both.csv", index=False)
    for source in (*in_memory(both), tmp_path / "both.csv"):
        with pytest.raises(ValueError, match="weight='sign' if it does, or weight='weight' if not"):
            mmcc.read_graph(source)
        assert edges(source, weight="sign") == [[0, 1]]
        assert edges(source, weight="weight") == edges(source, weight=None) == [[0, 1], [1, 2]]


@pytest.mark.parametrize("values", [[1, 0], [True, False], ["yes", "no"]])
def test_a_frame_is_judged_as_its_file_is(tmp_path, values):
    table = SIGNED.drop(columns="weight").assign(label=values)
    table.to_csv(tmp_path / "table.csv", index=False)
    for source in (table, tmp_path / "table.csv"):
        with pytest.raises(ValueError, match="the column 'label'"):
            mmcc.read_graph(source)
        assert edges(source, weight="label") == [[0, 1]]


def test_the_ends_of_a_frame_are_questioned_and_may_be_joined():
    table = pd.DataFrame({"source_db": ["x"], "target_db": ["y"], "id1": [1], "id2": [1]})
    with pytest.raises(ValueError, match="two pairs of columns"):
        mmcc.read_graph(table)
    assert mmcc.read_graph(table, columns="source_db+id1,target_db+id2").nodes == ["x:1", "y:1"]


def test_distances_are_noticed_and_read_with_a_maximum():
    with pytest.warns(UserWarning, match="zero diagonal.* max_weight="):
        mmcc.read_graph(DISTANCES)
    assert edges(DISTANCES, max_weight=3) == [[0, 1], [2, 3]]
    assert edges(np.tril(DISTANCES), max_weight=4) == [[0, 1], [2, 3]]
    fitted = mmcc.MinMaxCorrelationClustering(max_weight=3).fit(DISTANCES)
    assert fitted.labels_.tolist() == [0, 0, 1, 1]


def test_records_are_combined_once(tmp_path):
    records = [("a", "b", 0.3), ("b", "a", 0.3), ("b", "c", 0.1), ("b", "c", 0.2)]
    (tmp_path / "hits").write_text("".join(f"{u} {v} {w}\n" for u, v, w in records))
    for source in (records, tmp_path / "hits"):
        assert edges(source, combine="sum", min_weight=0.5) == [[0, 1]]
        assert edges(source, combine="sum", threshold=0.5) == [[0, 1]]
        assert edges(source, combine="max", min_weight=0.2) == [[0, 1], [1, 2]]
        assert edges(source, combine="min", max_weight=0.1) == [[1, 2]]
