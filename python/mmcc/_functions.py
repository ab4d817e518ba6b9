"""The public functions: each converts its graph, calls the library and wraps the result."""

from __future__ import annotations

import math
import os
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._clusterings import to_groups, to_labels
from ._files import readable_path
from ._graph import Graph
from ._inputs import to_graph, to_unweighted_graph
from ._names import is_instance
from ._results import (
    Agreement,
    Bound,
    CapOutcome,
    Clustering,
    Containment,
    Evaluation,
    Frontier,
    FrontierPoint,
    Objective,
    Sweep,
    SweepPoint,
    Trials,
)
from ._run import Options, Run, require

if TYPE_CHECKING:
    from typing_extensions import Unpack

Radius = float | str | Fraction
Norm = float | Literal["max"]
Effort = Literal["fast", "default", "high", "exact"]
FilePath = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def _radius(value: Radius) -> str:
    """The exact radius that a float stands for: 0.7 is 7/10, and 2 / 3 is 2/3."""
    if isinstance(value, str | Fraction) or not 0 <= value < 1:
        return str(value)
    real = float(value)
    if round(real, 9) == real:
        return f"{abs(real):.9f}"
    return str(Fraction(real).limit_denominator(10**6))


def _norm(value: Norm | None) -> float | None:
    if not isinstance(value, str):
        return value
    if value != "max":
        raise ValueError(f"norm must be 'max' or a number of at least 1; got {value!r}")
    return math.inf


def _objective(fields: dict[str, Any], graph: Graph, disagreements: Any) -> Objective | None:
    """None for the maximum disagreement, which a result's other members describe."""
    if graph._costs:
        return Objective(**fields)
    if fields["norm"] == math.inf:
        return None
    return Objective(**fields | {"costs": disagreements.astype(float)})


def _warn_of_cap(result: Clustering, cap: float | None, run: Run) -> None:
    reasons = {
        "not_found": "but it is not proven impossible",
        "impossible": "and the bound proves it impossible",
    }
    if result.cap_outcome in reasons:
        run.warnings.append(
            f"the cap of {cap} is not met, {reasons[result.cap_outcome]}; the closest clustering "
            f"found has a node at {result.objective.worst:.10g}"
        )


def _warn_of_unseen_order(source: Any, graph: Graph, run: Run) -> None:
    """For a result that is a bare array, where the user has nothing that shows its order."""
    shows_order = isinstance(source, Graph) or any(
        is_instance(source, module, "Graph") for module in ("networkx", "igraph")
    )
    if not shows_order and graph._ranks_by_id is not None:
        run.warnings.append(
            "the result is in the order of read_graph(graph).nodes, which is not the order of the "
            "ids; give nodes= to set the order"
        )


def _certificate_path(path: FilePath | None, graph: Any) -> bytes | None:
    if path is None:
        return None
    if not isinstance(path, str | bytes | os.PathLike):
        raise TypeError(f"certificate must be the path of a file to write; got {path!r}")
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("certificate cannot have a null byte in its path")
    if name.endswith((b".gz", b".zst")):
        raise ValueError(f"{os.fsdecode(name)}: a certificate is not written compressed")
    both_exist = isinstance(graph, str | bytes | os.PathLike) and all(
        map(os.path.isfile, (graph, name))
    )
    if both_exist and os.path.samefile(graph, name):
        raise ValueError(f"{os.fsdecode(name)}: the certificate would overwrite the graph")
    return name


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
    separator, comments: a table's separator, and whether its rows that start with # or % are
        comments.
    member: the file to read in an archive, the sheet in a workbook, or the array in an npz file.
    names: the node attribute that names a file's vertices.
    nodes: the nodes in the order that every array follows, or a count n for the ids 0 to n - 1.
    weight: the edge attribute or column that holds the weights. None ignores weights.
    min_weight, max_weight: a pair is positive when its weight is at least, or at most, this.
    combine: how a pair's records make one weight: "mean" (the default), "max", "min" or "sum".
    threshold: keeps the weights, for cluster, evaluate and frontier. A pair above it costs the
        difference if it is split, and a pair below it costs the difference if it is together.
    unlisted, distances: with threshold, the weight of a pair that is not listed (by default 0),
        and whether it is low weights that are alike, which needs unlisted.
    threads, backend, gpu_route: where and how the work runs. They never change the result.
    memory_limit: in bytes, or a text such as "500M".
    progress: True shows a line of progress on standard error. A callable is given a Progress
        about 20 times a second, and may return False to stop.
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
    certificate: FilePath | None = None,
    norm: Norm | None = None,
    cap: float | None = None,
    **options: Unpack[Options],
) -> Clustering:
    """Partitions a graph so that the worst-served vertex has few disagreements.

    method: "best" by default, or "metric" if a radius is given.
    r1, r2: the radii of the rounding, such as 0.7 or "2/3".
    effort, time_limit: how much work "best" does, and the most seconds to spend. The effort
        "exact" goes on until the optimum is proven.
    seed: 1 by default, so that results repeat.
    start: a clustering for "best" to improve on, in any form that evaluate takes.
    samples, epsilon: the two modes of "sampled".
    gap: how closely "lp" solves the relaxation.
    trials: runs of "pivot".
    certificate: a file to which "best" writes the proof of its lower bound, for verify.
    norm: "best" minimises this norm of the nodes' costs: "max" by default, or a number from 1.
    cap: the most that "best" may let any node cost. If it finds no such clustering, it warns and
        returns the closest; see cap_outcome.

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
        "norm": _norm(norm),
        "cap": cap,
        "certificate": _certificate_path(certificate, graph),
    }
    with Run(options) as run:
        read = to_graph(graph, run)
        labels = None if start is None else to_labels(start, read, run, "start")
        fields = _widen(
            _core.cluster(read._native, labels, how | {"costs": read._costs}, run.native)
        )
        fields["trials"] = fields["trials"] and Trials(*fields["trials"])
        objective = _objective(fields.pop("objective"), read, fields["disagreements"])
        fields["guarantee_holds"] &= objective is None
        outcome = get_args(CapOutcome)[fields.pop("cap")]
        fields["cap_outcome"] = None if cap is None else outcome
        result = Clustering(read, **fields, _objective=objective)
        _warn_of_cap(result, cap, run)
        return result


def frontier(
    graph: Any,
    *,
    effort: Literal["fast", "default", "high"] | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
    **options: Unpack[Options],
) -> Frontier:
    """The least total that is found for each of several caps on the worst node.

    To cluster within one of the caps, call cluster with norm=1 and that cap. See read_graph for
    graph and options.
    """
    with Run(options) as run:
        read = to_graph(graph, run)
        how = {"effort": effort, "time_limit": time_limit, "seed": seed, "costs": read._costs}
        points, stopped_early = _core.frontier(read._native, how, run.native)
        return Frontier([FrontierPoint(*point) for point in points], stopped_early)


def evaluate(
    graph: Any, labels: Any, *, norm: Norm | None = None, **options: Unpack[Options]
) -> Evaluation:
    """Counts the disagreements of any clustering.

    labels is an array or list in the order of the graph's nodes, a mapping or Series from node to
    label, a list of sets of nodes, or a result of mmcc or igraph. The nodes of an edge list are in
    order of first appearance, so give nodes= for labels that are indexed by id. norm chooses the
    result's objective, as in cluster. See read_graph for graph and options.
    """
    with Run(options) as run:
        read = to_graph(graph, run)
        numbers = to_labels(labels, read, run, "labels")
        fields = _core.evaluate(read._native, numbers, run.native)
        objective = None
        if norm is not None or read._costs:
            how = {"norm": _norm(norm), "costs": read._costs}
            measured = _core.objective(read._native, numbers, how, run.native)
            objective = _objective(measured, read, fields["disagreements"])
        return Evaluation(read, **_widen(fields | {"labels": numbers}), _objective=objective)


def compare_with_truth(result: Evaluation, truth: Any) -> Agreement:
    """Compares a result of cluster or evaluate with known groups.

    truth takes any form that labels takes in evaluate. Its groups may overlap, and a node that it
    leaves out, or labels None or NaN, is in no group.
    """
    if not isinstance(result, Evaluation):
        raise TypeError(f"result must come from cluster or evaluate; got {type(result).__name__}")
    with Run({}) as run:
        groups = to_groups(truth, result.graph, run)
        labels, names = result.labels.astype(np.uint32), list(groups)
        clusters, rand, information = _core.compare_with_truth(labels, list(groups.values()))
        containment = [
            Containment(int(labels[first]), size, shared, None if group is None else names[group])
            for first, size, shared, group in clusters
        ]
        return Agreement(rand, information, containment)


def lower_bound(
    graph: Any,
    *,
    effort: Effort | None = None,
    time_limit: float | None = None,
    lp: bool = False,
    gap: float | None = None,
    certificate: FilePath | None = None,
    **options: Unpack[Options],
) -> Bound:
    """Proves that no clustering does better than some objective.

    lp also solves the linear relaxation to within gap, which suits small graphs only. certificate
    is a file to write the proof to, for verify. See read_graph for graph and options.
    """
    how = {
        "effort": effort,
        "time_limit": time_limit,
        "lp": bool(lp),
        "gap": gap,
        "certificate": _certificate_path(certificate, graph),
    }
    with Run(options) as run:
        read = to_unweighted_graph(graph, run, "lower_bound")
        return Bound(*_core.lower_bound(read._native, how, run.native))


def verify(graph: Any, certificate: FilePath, **options: Unpack[Options]) -> int:
    """Checks a file that certificate= wrote, and returns the lower bound that it proves.

    A proof that fails is a ValueError. The graph's nodes must be in the order that they had when
    the proof was written. See read_graph for graph and options.
    """
    with Run(options) as run:
        name = readable_path(certificate)
        return _core.verify(to_unweighted_graph(graph, run, "verify")._native, name, run.native)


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
        read = to_unweighted_graph(graph, run, "sweep")
        points, best = _core.sweep(read._native, how, run.native)
        return Sweep([SweepPoint(*point) for point in points], SweepPoint(*best))


def near_pairs(graph: Any, radius: Radius = 0.7, **options: Unpack[Options]) -> Any:
    """The distances of at most radius, as a symmetric SciPy CSR array without a diagonal.

    The distance is Jaccard's, between closed neighbourhoods. A distance of 0 is a stored zero.
    See read_graph for graph and options.
    """
    sparse = require("scipy.sparse", "scipy")
    with Run(options) as run:
        read = to_unweighted_graph(graph, run, "near_pairs")
        _warn_of_unseen_order(graph, read, run)
        pairs = _core.near_pairs(read._native, _radius(radius), run.native)
        u, v, common, combined = pairs.reshape(-1, 4).T
        distances = np.tile((combined - common) / combined, 2)
        ends = np.concatenate([v, u]).view(np.int32), np.concatenate([u, v]).view(np.int32)
        return sparse.csr_array((distances, ends), shape=(len(read.nodes),) * 2)


def fractional_costs(graph: Any, **options: Unpack[Options]) -> NDArray[np.float64]:
    """For each node, the distances of its positive pairs plus 1 - distance of its negative pairs.

    The largest is the metric's fractional cost, which is at most 8 times the optimum. See
    read_graph for graph and options.
    """
    with Run(options) as run:
        read = to_unweighted_graph(graph, run, "fractional_costs")
        _warn_of_unseen_order(graph, read, run)
        return _core.fractional_costs(read._native, run.native)
