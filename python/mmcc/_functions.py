"""The public functions: each converts its graph, calls the library and wraps the result."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Graph
from ._inputs import to_graph
from ._names import to_labels
from ._results import Bound, Clustering, Evaluation, Sweep, SweepPoint, Trials
from ._run import Options, Run, require

if TYPE_CHECKING:
    from typing_extensions import Unpack

Radius = float | str | Fraction
Effort = Literal["fast", "default", "high"]


def _radius(value: Radius) -> str:
    """The exact radius that a float stands for: 0.7 is 7/10, and 2 / 3 is 2/3."""
    if isinstance(value, str | Fraction) or not 0 <= value < 1:
        return str(value)
    real = float(value)
    if round(real, 9) == real:
        return f"{abs(real):.9f}"
    return str(Fraction(real).limit_denominator(10**6))


def _labels(clustering: Any, graph: Graph) -> NDArray[np.uint32]:
    if isinstance(clustering, Evaluation):
        same_order = clustering.nodes == graph.nodes
        clustering = clustering.labels if same_order else clustering.communities
    return to_labels(clustering, graph.nodes)


def _widen(fields: dict[str, Any]) -> dict[str, Any]:
    # Unsigned arrays would wrap around in the user's subtractions.
    return fields | {key: fields[key].astype(np.int64) for key in ("labels", "disagreements")}


def read_graph(graph: Any, **options: Unpack[Options]) -> Graph:
    """Reads a file, or converts any other input, once for several calls.

    graph is a path, a NetworkX or igraph graph, a SciPy sparse matrix, a NumPy adjacency matrix
    or edge array, a pandas edge table or a list of pairs. A pair that it lists is positive when
    its mean weight is above 0, and every other pair is negative. Every function takes these:

    format: a file's format; for an array or a DataFrame, "matrix" or "edge-list".
    columns: a table's source, target and perhaps weight, by title or position from 1.
    header: whether a file's first row is a header.
    min_weight: a pair is positive when its mean weight is at least this.
    threads, backend: where the work runs. They never change the result.
    memory_limit: in bytes, or a text such as "500M".
    progress: show a line of progress on standard error.
    """
    with Run(options) as run:
        return to_graph(graph, run)


def cluster(
    graph: Any,
    *,
    method: Literal["best", "metric", "sampled", "lp", "pivot"] | None = None,
    r1: Radius | None = None,
    r2: Radius | None = None,
    effort: Effort | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
    start: Any = None,
    samples: int | None = None,
    epsilon: float | None = None,
    gap: float | None = None,
    trials: int | None = None,
    **options: Unpack[Options],
) -> Clustering:
    """Partitions a graph so that the worst-served vertex has few disagreements.

    method: "best" by default, or "metric" if a radius is given.
    r1, r2: the radii of the rounding, such as 0.7 or "2/3".
    effort, time_limit: how much work "best" does, and the most seconds to spend.
    seed: 1 by default, so that results repeat.
    start: a clustering for "best" to improve on, in any form that evaluate takes.
    samples, epsilon: the two modes of "sampled".
    gap: how closely "lp" solves the relaxation.
    trials: runs of "pivot".

    A keyword that the method would ignore is a ValueError. See read_graph for graph and options.
    """
    how = {
        "method": method,
        "r1": None if r1 is None else _radius(r1),
        "r2": None if r2 is None else _radius(r2),
        "effort": effort,
        "time_limit": time_limit,
        "seed": seed,
        "samples": samples,
        "epsilon": epsilon,
        "gap": gap,
        "trials": trials,
    }
    with Run(options) as run:
        read = to_graph(graph, run)
        labels = None if start is None else _labels(start, read)
        fields = _widen(_core.cluster(read._native, labels, how, run.native))
        fields["trials"] = fields["trials"] and Trials(*fields["trials"])
        return Clustering(read, **fields)


def evaluate(graph: Any, labels: Any, **options: Unpack[Options]) -> Evaluation:
    """Counts the disagreements of any clustering.

    labels is an array or list in vertex order, a mapping or Series from node to label, a list of
    sets of nodes, or a result of mmcc or igraph. See read_graph for graph and options.
    """
    with Run(options) as run:
        read = to_graph(graph, run)
        numbers = _labels(labels, read)
        fields = _core.evaluate(read._native, numbers, run.native)
        return Evaluation(read, **_widen(fields | {"labels": numbers}))


def lower_bound(
    graph: Any,
    *,
    effort: Effort | None = None,
    time_limit: float | None = None,
    lp: bool = False,
    gap: float | None = None,
    **options: Unpack[Options],
) -> Bound:
    """Proves that no clustering does better than some objective.

    lp also solves the linear relaxation to within gap, which suits small graphs only. See
    read_graph for graph and options.
    """
    how = {"effort": effort, "time_limit": time_limit, "lp": bool(lp), "gap": gap}
    with Run(options) as run:
        return Bound(*_core.lower_bound(to_graph(graph, run)._native, how, run.native))


def sweep(
    graph: Any,
    *,
    step: Radius = 0.05,
    max_radius: Radius = 0.95,
    single: bool = False,
    method: Literal["metric", "lp"] = "metric",
    gap: float | None = None,
    **options: Unpack[Options],
) -> Sweep:
    """Rounds the metric at every r1 <= r2 of a grid; with single, at r1 = r2.

    See read_graph for graph and options.
    """
    how = {
        "step": _radius(step),
        "max_radius": _radius(max_radius),
        "single": bool(single),
        "method": method,
        "gap": gap,
    }
    with Run(options) as run:
        points, best = _core.sweep(to_graph(graph, run)._native, how, run.native)
        return Sweep([SweepPoint(*point) for point in points], SweepPoint(*best))


def near_pairs(graph: Any, radius: Radius = 0.7, **options: Unpack[Options]) -> Any:
    """The distances of at most radius, as a symmetric SciPy CSR array without a diagonal.

    The distance is Jaccard's, between closed neighbourhoods. A distance of 0 is a stored zero.
    See read_graph for graph and options.
    """
    sparse = require("scipy.sparse", "scipy")
    with Run(options) as run:
        read = to_graph(graph, run)
        pairs = _core.near_pairs(read._native, _radius(radius), run.native)
        u, v, common, combined = pairs.reshape(-1, 4).T
        distances = np.tile((combined - common) / combined, 2)
        ends = np.concatenate([v, u]).view(np.int32), np.concatenate([u, v]).view(np.int32)
        return sparse.csr_array((distances, ends), shape=(len(read.nodes),) * 2)
