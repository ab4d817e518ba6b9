"""Turns each kind of graph that users hold into a Graph, by the rules for files."""

import errno
import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Graph
from ._names import is_instance, look_up, number
from ._run import Run

MAX_VERTICES = 2**31 - 1


def to_graph(source: Any, run: Run) -> Graph:
    if isinstance(source, str | bytes | os.PathLike):
        return _from_file(source, run)
    if is_instance(source, "pandas", "DataFrame"):
        _allow(run, "a DataFrame", "format", "columns", "min_weight")
        return _from_frame(source, run)
    if isinstance(source, Graph):
        _allow(run, "a graph that is already read")
        return source
    if isinstance(source, np.ndarray):
        _allow(run, "an array", "format", "min_weight")
        return _from_array(np.asarray(source), run)
    kind = type(source).__name__
    _allow(run, f"a {kind}", "min_weight")
    if is_instance(source, "networkx", "Graph"):
        return _from_networkx(source, run)
    if is_instance(source, "igraph", "Graph"):
        return _from_igraph(source, run)
    if any(is_instance(source, "scipy.sparse", name) for name in ("sparray", "spmatrix")):
        return _from_sparse(source, run)
    if isinstance(source, Iterable) and not isinstance(source, Mapping):
        return _from_pairs(list(source), run)
    raise TypeError(f"expected a graph, a matrix, a table, a list of pairs or a path; got {kind}")


def _allow(run: Run, kind: str, *allowed: str) -> None:
    for key in ("format", "columns", "header", "min_weight"):
        if key not in allowed and run.options.get(key) is not None:
            raise ValueError(f"{key} does not apply to {kind}")


def _columns(run: Run) -> list[Any] | None:
    columns = run.options.get("columns")
    if columns is None:
        return None
    return list(columns.split(",") if isinstance(columns, str) else columns)


def _from_file(path: Any, run: Run) -> Graph:
    name = os.fsencode(path)
    if name != b"-":
        os.stat(path)  # Raises the usual OSError.
        if not os.access(path, os.R_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    how = {key: run.options.get(key) for key in ("format", "header", "min_weight")}
    how["columns"] = [str(column) for column in _columns(run) or ()]
    return Graph(*_core.from_file(name, how, run.native))


def _to_weights(values: Any) -> NDArray[np.float64]:
    if np.iscomplexobj(values):
        raise ValueError("weights cannot be complex")
    try:
        return np.ascontiguousarray(values, np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"weights must be numbers: {error}") from None


def _from_records(nodes: Sequence[Any], ends: NDArray[Any], weights: Any, run: Run) -> Graph:
    """ends holds two positions in nodes for each record. weights may be None."""
    min_weight = run.options.get("min_weight")
    ends = np.ascontiguousarray(ends, np.uint32).reshape(-1, 2)
    if ends.size and ends.max() >= len(nodes):
        raise ValueError(f"an edge is outside a graph of {len(nodes)} vertices")
    if weights is not None:
        weights = _to_weights(weights)
        if weights.shape != (len(ends),):
            raise ValueError("each edge must have one weight")
        if not np.isfinite(weights).all():
            u, v = ends[np.isfinite(weights).argmin()]
            raise ValueError(f"the weight of ({nodes[u]!r}, {nodes[v]!r}) is not a finite number")
        if min_weight is None and (weights == 1).all():
            weights = None
    elif min_weight is not None and ends.size:
        raise ValueError("min_weight was given, but the graph has no weights")
    if weights is not None and min_weight is None:
        _warn_of_signs(run)
    return Graph(_core.from_edges(len(nodes), ends, weights, min_weight, run.native), nodes)


def _warn_of_signs(run: Run) -> None:
    run.warnings.append(
        "weights were reduced to signs: a pair is positive when its mean weight is above 0; "
        "min_weight sets another threshold"
    )


def _from_named(names: NDArray[Any] | list[Any], weights: Any, run: Run) -> Graph:
    ends, nodes = number(names, "vertex name")
    return _from_records(nodes, ends, weights, run)


def _fill_weights(weights: list[Any]) -> list[Any] | None:
    """A record without a weight counts as 1, unless none has one."""
    if weights.count(None) == len(weights):
        return None
    return [1 if weight is None else weight for weight in weights]


def _from_networkx(graph: Any, run: Run) -> Graph:
    nodes = list(graph)
    records = list(graph.edges(data="weight"))
    ends = look_up(chain.from_iterable(map(itemgetter(0, 1), records)), nodes)
    return _from_records(nodes, ends, _fill_weights(list(map(itemgetter(2), records))), run)


def _from_igraph(graph: Any, run: Run) -> Graph:
    nodes = range(graph.vcount())
    if graph.is_named() and len(set(graph.vs["name"]) - {None}) == len(nodes):
        nodes = graph.vs["name"]
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32)
    weights = _fill_weights(graph.es["weight"]) if graph.is_weighted() else None
    return _from_records(nodes, ends, weights, run)


def _from_pairs(records: list[Any], run: Run) -> Graph:
    kinds = set(map(type, records))
    if not all(issubclass(kind, tuple | list | np.ndarray) for kind in kinds):
        raise TypeError("each edge must be a tuple (u, v) or (u, v, weight)")
    lengths = set(map(len, records))
    if not lengths <= {2, 3}:
        raise ValueError("each edge must be (u, v) or (u, v, weight); give a matrix as an array")
    if lengths == {3} and len(records) == 3 and kinds == {list}:
        raise ValueError("three lists of three are ambiguous: give edges as tuples, or an array")
    weights = None
    if 3 in lengths:
        thirds = (record[2] if len(record) == 3 else None for record in records)
        weights = _fill_weights([w.get("weight") if isinstance(w, dict) else w for w in thirds])
    return _from_named(list(chain.from_iterable(map(itemgetter(0, 1), records))), weights, run)


def _square_nodes(shape: tuple[int, ...]) -> range:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"an adjacency matrix must be square; got the shape {shape}")
    if shape[0] > MAX_VERTICES:
        raise ValueError(f"a graph has at most {MAX_VERTICES} vertices; got {shape[0]}")
    return range(shape[0])


def _from_sparse(matrix: Any, run: Run) -> Graph:
    nodes = _square_nodes(matrix.shape)
    if matrix.format in ("csr", "csc") and matrix.nnz and matrix.dtype.kind in "biuf":
        # If every entry is positive, sorted symmetric rows are the graph as they stand.
        min_weight = run.options.get("min_weight")
        low, high = float(matrix.data.min()), float(matrix.data.max())
        positive = low > 0 if min_weight is None else low >= min_weight > -np.inf
        if positive and np.isfinite([low, high]).all():
            offsets = np.ascontiguousarray(matrix.indptr, np.int64)
            targets = np.ascontiguousarray(matrix.indices, np.int32)
            if native := _core.from_rows(offsets, targets, run.native):
                if min_weight is None and not low == high == 1:
                    _warn_of_signs(run)
                return Graph(native, nodes)
    entries = matrix.tocoo()
    if matrix.format == "bsr":
        entries = entries.copy()
        entries.eliminate_zeros()  # They only pad the blocks.
    return _from_records(nodes, np.column_stack([entries.row, entries.col]), entries.data, run)


def _from_matrix(matrix: NDArray[Any], nodes: Sequence[Any], run: Run) -> Graph:
    if matrix.dtype.kind not in "biuf":
        matrix = _to_weights(matrix)
    listed = matrix == matrix  # NaN is no record.
    min_weight = run.options.get("min_weight")
    if min_weight is None or min_weight > 0:
        listed &= matrix != 0
    return _from_records(nodes, np.argwhere(listed), matrix[listed], run)


def _given_format(run: Run) -> str | None:
    given = run.options.get("format")
    if given not in (None, "matrix", "edge-list"):
        raise ValueError(f"format must be 'matrix' or 'edge-list' for this input; got {given!r}")
    return given


def _from_array(array: NDArray[Any], run: Run) -> Graph:
    layout = _given_format(run)
    if array.ndim != 2:
        raise ValueError(f"an array must have two dimensions; got the shape {array.shape}")
    rows, columns = array.shape
    if layout is None and rows == columns and array.dtype.kind not in "US":
        either = rows == 2 or (rows == 3 and not np.array_equal(array, array.T))
        if either and array.dtype.kind != "b":
            raise ValueError(
                f"a {rows}x{rows} array is ambiguous: give format='matrix' or format='edge-list'"
            )
        layout = "matrix"
    if layout == "matrix":
        return _from_matrix(array, _square_nodes(array.shape), run)
    if columns not in (2, 3):
        raise ValueError(
            f"an array must be square, or have 2 or 3 columns; got the shape {array.shape}"
        )
    names = array[:, :2].ravel()
    if names.dtype.kind == "f":  # A column of weights makes floats of the ids beside it.
        if not ((np.abs(names) <= 2**53) & (names == np.floor(names))).all():
            raise ValueError("the vertices of an edge array must be whole numbers or strings")
        names = names.astype(np.int64)
    return _from_named(names, array[:, 2] if columns == 3 else None, run)


def _find_column(titles: list[Any], column: Any) -> int:
    if column in titles:
        return titles.index(column)
    if str(column).isdecimal() and 1 <= int(column) <= len(titles):
        return int(column) - 1
    raise ValueError(f"there is no column {column!r} among {titles}")


def _choose_columns(frame: Any, run: Run) -> list[int]:
    """The positions of the source, the target and perhaps the weight."""
    titles = list(frame.columns)
    if (given := _columns(run)) is not None:
        chosen = [_find_column(titles, column) for column in given]
        if len(chosen) not in (2, 3) or len(set(chosen)) != len(chosen):
            raise ValueError("columns must name a source, a target and perhaps a weight")
        return chosen
    words = [str(title) for title in titles]
    ends = _core.find_ends(words)
    weight = _core.find_weight(words)
    others = [index for index in range(len(words)) if index not in (*(ends or ()), weight)]
    if ends is None:
        if len(others) != 2:
            raise ValueError(f"give columns=(source, target[, weight]) to choose among {titles}")
        ends, others = (others[0], others[1]), []
    if weight is not None:
        return [*ends, weight]
    for index in others:
        values = frame.iloc[:, index]
        if values.dtype.kind in "iuf" and not _core.is_annotation(words[index]):
            doubt = f"the column {titles[index]!r} may hold weights; columns= says which to use"
            if (values <= 0).any():
                raise ValueError(doubt)
            run.warnings.append(doubt)
    return list(ends)


def _from_frame(frame: Any, run: Run) -> Graph:
    layout = _given_format(run)
    titles = list(frame.columns)
    if _columns(run) is None:
        if titles == list(range(len(titles))) and (
            len(frame) != len(titles) or list(frame.index) == titles
        ):
            return _from_array(frame.to_numpy(), run)
        square = len(frame) == len(set(titles)) == len(titles) and set(frame.index) == set(titles)
        if square and layout != "edge-list":
            return _from_matrix(frame.loc[titles].to_numpy(), titles, run)
    if layout == "matrix":
        raise ValueError("a matrix must name the same vertices in its index and its columns")
    source, target, *weight = (frame.iloc[:, i].to_numpy() for i in _choose_columns(frame, run))
    names = np.empty(2 * len(frame), source.dtype if source.dtype == target.dtype else object)
    names[0::2], names[1::2] = source, target
    return _from_named(names, weight[0] if weight else None, run)
