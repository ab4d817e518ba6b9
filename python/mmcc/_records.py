"""The keywords about reading, and the step that every input ends in: from records to a Graph."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Graph
from ._names import number
from ._order import given_nodes, positions_in
from ._run import Run
from ._weighting import WeightedRecords, weighting_of

USUAL_WEIGHT = "weight"
ABOUT_WEIGHTS = ("min_weight", "max_weight", "combine")
ABOUT_FILES = ("format", "columns", "header", "names", "member", "separator", "comments")


@dataclass(frozen=True)
class Weights:
    """One value for each record, and what is known of their meaning."""

    values: Any
    title: str = ""
    distance_evidence: str = ""


def allow(run: Run, kind: str, *allowed: str) -> None:
    for key in (*ABOUT_FILES, *ABOUT_WEIGHTS):
        if key not in allowed and run.options.get(key) is not None:
            raise ValueError(f"{key} does not apply to {kind}")


def weight_keyword(run: Run) -> Any:
    return run.options.get("weight", USUAL_WEIGHT)


def names_a_weight(run: Run) -> bool:
    return weight_keyword(run) not in (None, USUAL_WEIGHT)


def refuse_named_weight(run: Run, kind: str) -> None:
    if names_a_weight(run):
        raise ValueError(f"weight={weight_keyword(run)!r} does not apply to {kind}")


def weight_range(run: Run) -> tuple[float | None, float | None]:
    return run.options.get("min_weight"), run.options.get("max_weight")


def read_options(run: Run, **overrides: Any) -> dict[str, Any]:
    """The keywords as the library's readers take them."""
    how = {key: run.options.get(key) for key in (*ABOUT_FILES, *ABOUT_WEIGHTS)}
    how |= {"format": None, "columns": None, "weight": None}
    how["ignore_weights"] = weight_keyword(run) is None
    return how | (weighting_of(run) or {}) | overrides


def given_columns(run: Run) -> list[Any] | None:
    columns = run.options.get("columns")
    if columns is None:
        return None
    chosen = list(columns.split(",") if isinstance(columns, str) else columns)
    if len(chosen) == 3 and "weight" in run.options:
        raise ValueError("weight does not apply when columns names a weight")
    weight = run.options.get("weight")
    return [*chosen, weight] if len(chosen) == 2 and weight is not None else chosen


def in_given_order(graph: Graph, run: Run) -> Graph:
    if run.options.get("nodes") is None:
        return graph
    nodes = given_nodes(run.options["nodes"])
    positions = positions_in(nodes, graph.nodes)
    if records := graph._records:
        return Graph._with_costs(replace(records, ends=positions[records.ends]), nodes, True, run)
    ends = positions[graph._native.edges()]
    return Graph(_core.from_edges(len(nodes), ends, None, (None, None), run.native), nodes, True)


def to_weights(values: Any) -> NDArray[np.float64]:
    if np.iscomplexobj(values):
        raise ValueError("weights cannot be complex")
    try:
        return np.ascontiguousarray(values, np.float64)
    except (TypeError, ValueError) as error:
        words = (
            _core.word_weights([str(value) for value in values]) if np.ndim(values) == 1 else None
        )
        if words is None:
            raise ValueError(f"weights must be numbers: {error}") from None
        return np.array(words)


def warn_of_signs(run: Run) -> None:
    run.warnings.append(
        "weights were reduced to signs: a pair is positive when its weight is above 0; "
        "min_weight= or max_weight= sets the limit, threshold= keeps the weights as costs, and "
        "weight=None ignores them"
    )


def _checked_weights(
    nodes: Sequence[Any], ends: NDArray[np.uint32], weights: Weights | None, run: Run
) -> NDArray[np.float64] | None:
    combine = run.options.get("combine")
    if weights is None and combine == "sum":  # It counts each pair's records.
        weights = Weights(np.ones(len(ends)))
    if weights is None or weight_keyword(run) is None:
        for key in ABOUT_WEIGHTS:
            if run.options.get(key) not in (None, "mean") and ends.size:
                raise ValueError(f"{key} was given, but the graph has no weights")
        return None
    values = to_weights(weights.values)
    if values.shape != (len(ends),):
        raise ValueError("each edge must have one weight")
    if not np.isfinite(values).all():
        u, v = ends[np.isfinite(values).argmin()]
        raise ValueError(f"the weight of ({nodes[u]!r}, {nodes[v]!r}) is not a finite number")
    combined = _core.review_weights(
        ends, values, weights.title, weights.distance_evidence, read_options(run), run.native
    )
    return values if combined is None else combined


def from_records(
    nodes: Sequence[Any], ends: NDArray[Any], weights: Weights | None, run: Run
) -> Graph:
    """ends holds two positions in nodes for each record."""
    ends = np.ascontiguousarray(ends, np.uint32).reshape(-1, 2)
    if ends.size and ends.max() >= len(nodes):
        raise ValueError(f"an edge is outside a graph of {len(nodes)} vertices")
    return from_combined(nodes, ends, _checked_weights(nodes, ends, weights, run), run)


def from_combined(
    nodes: Sequence[Any], ends: NDArray[np.uint32], weights: NDArray[np.float64] | None, run: Run
) -> Graph:
    """For records whose weights are checked, and combined as the keywords ask."""
    if ordered := run.options.get("nodes") is not None:
        found, nodes = nodes, given_nodes(run.options["nodes"])
        ends = positions_in(nodes, found)[ends]
    if weighting := weighting_of(run):
        # Copies, since the user may go on to change the arrays.
        kept = np.ones(len(ends)) if weights is None else weights.copy()
        return Graph._with_costs(WeightedRecords(ends.copy(), kept, weighting), nodes, ordered, run)
    limits = weight_range(run)
    if weights is not None and limits == (None, None):
        if (weights == 1).all():
            weights = None
        else:
            warn_of_signs(run)
    return Graph(_core.from_edges(len(nodes), ends, weights, limits, run.native), nodes, ordered)


def from_named(names: NDArray[Any] | list[Any], weights: Weights | None, run: Run) -> Graph:
    ends, nodes = number(names, "vertex name")
    return from_records(nodes, ends, weights, run)
