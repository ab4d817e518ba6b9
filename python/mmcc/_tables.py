"""Matrices, arrays of edges and data frames."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._account import review_unused
from ._graph import Graph
from ._order import MAX_VERTICES
from ._records import (
    Weights,
    from_named,
    from_records,
    given_columns,
    names_a_weight,
    read_options,
    refuse_named_weight,
    to_weights,
    warn_of_signs,
    weight_keyword,
    weight_range,
)
from ._run import Run
from ._weighting import weighting_of

SAMPLED_ROWS = 32


def _square_nodes(shape: tuple[int, ...], run: Run) -> range:
    # It would be unclear whether nodes= names the rows or reorders them.
    if run.options.get("nodes") is not None:
        raise ValueError("nodes does not apply to a matrix, whose rows already give the order")
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"an adjacency matrix must be square; got the shape {shape}")
    if shape[0] > MAX_VERTICES:
        raise ValueError(f"a graph has at most {MAX_VERTICES} vertices; got {shape[0]}")
    return range(shape[0])


def _from_positive_rows(matrix: Any, run: Run) -> _core.Graph | None:
    """If every entry is positive, sorted symmetric rows are the graph as they stand."""
    min_weight, max_weight = weight_range(run)
    has_rows = matrix.format in ("csr", "csc") and matrix.nnz and matrix.dtype.kind in "biuf"
    if not has_rows or weighting_of(run) or max_weight is not None or run.options.get("combine"):
        return None
    low = high = 1.0
    if weight_keyword(run) is not None:
        low, high = float(matrix.data.min()), float(matrix.data.max())
    positive = low > 0 if min_weight is None else low >= min_weight > -np.inf
    if not positive or not np.isfinite([low, high]).all():
        return None
    offsets = np.ascontiguousarray(matrix.indptr, np.int64)
    targets = np.ascontiguousarray(matrix.indices[: offsets[-1]], np.int32)
    native = _core.from_rows(offsets, targets, run.native)
    if native and min_weight is None and not low == high == 1:
        warn_of_signs(run)
    return native


def from_sparse(matrix: Any, run: Run) -> Graph:
    refuse_named_weight(run, "a matrix")
    nodes = _square_nodes(matrix.shape, run)
    if native := _from_positive_rows(matrix, run):
        return Graph(native, nodes)
    entries = matrix.tocoo()
    if matrix.format == "bsr":
        entries = entries.copy()
        entries.eliminate_zeros()  # They only pad the blocks.
    ends = np.column_stack([entries.row, entries.col])
    return from_records(nodes, ends, Weights(entries.data), run)


def _from_matrix(matrix: NDArray[Any], nodes: Sequence[Any], run: Run) -> Graph:
    refuse_named_weight(run, "a matrix")
    how = read_options(run)
    if matrix.dtype.kind == "b" and not _core.zeros_are_records(how):
        # As numbers, it would take eight times the memory.
        return from_records(nodes, np.argwhere(matrix), Weights(matrix[matrix]), run)
    ends, weights, evidence = _core.matrix_records(to_weights(matrix), how, run.native)
    return from_records(nodes, ends, Weights(weights, distance_evidence=evidence), run)


def _given_format(run: Run) -> str | None:
    given = run.options.get("format")
    if given not in (None, "matrix", "edge-list"):
        raise ValueError(f"format must be 'matrix' or 'edge-list' for this input; got {given!r}")
    return given


def from_array(array: NDArray[Any], run: Run) -> Graph:
    refuse_named_weight(run, "an array or a table without titles")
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
        return _from_matrix(array, _square_nodes(array.shape, run), run)
    if columns not in (2, 3):
        raise ValueError(
            f"an array must be square, or have 2 or 3 columns; got the shape {array.shape}"
        )
    names = array[:, :2].ravel()
    if names.dtype.kind == "f":  # A column of weights makes floats of the ids beside it.
        if not ((np.abs(names) <= 2**53) & (names == np.floor(names))).all():
            raise ValueError("the vertices of an edge array must be whole numbers or strings")
        names = names.astype(np.int64)
    return from_named(names, Weights(array[:, 2]) if columns == 3 else None, run)


def _position(titles: list[Any], column: Any) -> str:
    """A label need not be text, so the library is given its position from 1."""
    return str(titles.index(column) + 1) if column in titles else str(column)


def _choose_columns(frame: Any, run: Run) -> tuple[list[int], list[int], int | None]:
    titles = list(frame.columns)
    given = given_columns(run)
    how = read_options(run, columns=[_position(titles, column) for column in given or ()])
    if given is None and names_a_weight(run):
        how["weight"] = str(weight_keyword(run))
    if len(titles) < 2 or given == []:
        raise ValueError(f"give columns=(source, target[, weight]) to choose among {titles}")
    rows = [list(map(str, row)) for row in frame.head(SAMPLED_ROWS).itertuples(index=False)]
    source, target, weight = _core.frame_columns(list(map(str, titles)), rows, how, run.native)
    if (last := max(*source, *target, weight or 0)) >= len(titles):
        raise ValueError(f"there is no column {last + 1} among {titles}")
    return source, target, weight


def _end_names(frame: Any, columns: list[int]) -> NDArray[Any]:
    names = frame.iloc[:, columns[0]]
    if len(columns) > 1 and frame.iloc[:, columns].isna().any(axis=None):
        raise ValueError("a vertex name is missing (None or NaN)")
    for column in columns[1:]:
        names = names.astype(str) + ":" + frame.iloc[:, column].astype(str)
    return np.asarray(names.to_numpy())


def from_frame(frame: Any, run: Run) -> Graph:
    layout = _given_format(run)
    titles = list(frame.columns)
    if given_columns(run) is None:
        if titles == list(range(len(titles))) and (
            len(frame) != len(titles) or list(frame.index) == titles
        ):
            return from_array(frame.to_numpy(), run)
        square = len(frame) == len(set(titles)) == len(titles) and set(frame.index) == set(titles)
        if square and layout != "edge-list":
            return _from_matrix(frame.loc[titles].to_numpy(), titles, run)
    if layout == "matrix":
        raise ValueError("a matrix must name the same vertices in its index and its columns")
    sources, targets, weight = _choose_columns(frame, run)
    weights = None
    if weight is not None and weight_keyword(run) is not None:
        weights = Weights(frame.iloc[:, weight].to_numpy(), str(titles[weight]))
    if given_columns(run) is None:
        others = [i for i in range(len(titles)) if i not in (*sources, *targets, weight)]
        review_unused({titles[i]: frame.iloc[:, i].to_numpy() for i in others}, weights, True, run)
    source, target = _end_names(frame, sources), _end_names(frame, targets)
    names = np.empty(2 * len(frame), source.dtype if source.dtype == target.dtype else object)
    names[0::2], names[1::2] = source, target
    return from_named(names, weights, run)
