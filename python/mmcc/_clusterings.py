"""Reads each form in which users hold a clustering or a ground truth.

An array of labels follows the order of the graph's nodes. Where those are whole numbers in order of
first appearance, the user may have indexed the array by id instead. Nothing in the array tells the
two apart, so there is a warning whenever they would be different clusterings.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from ._graph import Graph
from ._names import Numbers, is_instance, is_missing, number
from ._results import Evaluation
from ._run import Run

Memberships = Iterable[tuple[Any, Any]]  # Pairs of a node and its label.


def to_labels(clustering: Any, graph: Graph, run: Run, keyword: str) -> Numbers:
    """One number for each node. keyword is the argument's name, for messages."""
    if isinstance(clustering, Evaluation) and clustering.nodes == graph.nodes:
        return number(clustering.labels, "label")[0]
    labels, memberships = _read(clustering, graph, run, keyword)
    if memberships is not None:
        labels = _one_label_each(memberships, graph.nodes)
    return number(labels, "label")[0]


def to_groups(truth: Any, graph: Graph, run: Run) -> dict[Any, list[int]]:
    """The positions of each label's nodes. Groups may overlap, and need not cover the graph."""
    labels, memberships = _read(truth, graph, run, "truth")
    if memberships is None:
        values = labels.tolist() if isinstance(labels, np.ndarray) else labels
        memberships = zip(graph.nodes, values, strict=True)
    position = {node: index for index, node in enumerate(graph.nodes)}
    groups: dict[Any, list[int]] = {}
    unknown = set()
    for node, label in memberships:
        if node not in position:
            unknown.add(node)
        elif not is_missing(label):
            groups.setdefault(label, []).append(position[node])
    if position and not groups:
        raise ValueError("truth puts no node of the graph in a group")
    if unknown:
        run.warnings.append(f"truth has nodes that the graph lacks; {len(unknown)} were left out")
    if missing := len(position) - len(set().union(*groups.values())):
        run.warnings.append(f"truth has no group for {missing} of the {len(position)} nodes")
    return groups


def _read(clustering: Any, graph: Graph, run: Run, keyword: str) -> tuple[Any, Memberships | None]:
    """Returns either labels in the order of nodes, or None and the memberships."""
    if isinstance(clustering, Evaluation):
        return None, clustering.membership.items()
    if is_instance(clustering, "igraph", "Clustering"):
        network = getattr(clustering, "graph", None)
        names = network.vs["name"] if network is not None and network.is_named() else []
        if names and len(names) == len(graph.nodes) and set(names) == set(graph.nodes):
            return None, zip(names, clustering.membership, strict=True)
        clustering = clustering.membership
    if is_instance(clustering, "pandas", "Series"):
        _check_numbered_series(clustering, graph, run, keyword)
        return None, clustering.items()
    if isinstance(clustering, Mapping):
        return None, clustering.items()
    if isinstance(clustering, np.ndarray):
        if clustering.ndim != 1:
            raise ValueError(f"{keyword} must have one dimension; got the shape {clustering.shape}")
    elif isinstance(clustering, Iterable) and not isinstance(clustering, str | bytes):
        clustering = list(clustering)
        if clustering and isinstance(clustering[0], Set | list | tuple | range | np.ndarray):
            return None, ((node, label) for label, group in enumerate(clustering) for node in group)
    else:
        raise TypeError(
            f"{keyword} must be an array of labels, a mapping or a list of sets of nodes"
        )
    if len(clustering) != len(graph.nodes):
        advice = "; nodes= adds those that have no edge" * (len(clustering) > len(graph.nodes))
        raise ValueError(
            f"there are {len(clustering)} labels for {len(graph.nodes)} vertices{advice}"
        )
    if _readings_differ(clustering, graph):
        run.warnings.append(
            f"{keyword} was read in the order of the graph's nodes ({_first_nodes(graph)}), and "
            "would be another clustering if read by id; give nodes= to set the order, or give a "
            "mapping from node to label"
        )
    return clustering, None


def _check_numbered_series(series: Any, graph: Graph, run: Run, keyword: str) -> None:
    """The index that pandas makes up counts rows, as in to_pandas(), and need not mean ids."""
    if (
        is_instance(series.index, "pandas", "RangeIndex")
        and list(series.index) == list(range(len(graph.nodes)))
        and _readings_differ(series.to_numpy(), graph)
    ):
        run.warnings.append(
            f"the index of {keyword} was read as ids, and it would be another clustering if read "
            f"in the order of the graph's nodes ({_first_nodes(graph)}); give nodes= to set the "
            "order, or give a dict from node to label"
        )


def _readings_differ(labels: Any, graph: Graph) -> bool:
    ranks = graph._ranks_by_id
    if ranks is None:
        return False
    if isinstance(labels, list) or labels.dtype.kind not in "biuUS":
        unlabelled = object()
        labels = [unlabelled if is_missing(label) else label for label in labels]
    by_position = number(labels, "label")[0]
    return not np.array_equal(by_position, number(by_position[ranks], "label")[0])


def _first_nodes(graph: Graph) -> str:
    return ", ".join(map(repr, graph.nodes[:3])) + ", ..." * (len(graph.nodes) > 3)


def _one_label_each(memberships: Memberships, nodes: Sequence[Any]) -> list[Any]:
    labels: dict[Any, Any] = {}
    for node, label in memberships:
        if is_missing(label):
            raise ValueError(f"the label of the node {node!r} is missing (None or NaN)")
        if labels.setdefault(node, label) != label:
            raise ValueError(f"the node {node!r} is in two clusters")
    try:
        ordered = [labels.pop(node) for node in nodes]
    except KeyError as error:
        raise ValueError(f"the node {error.args[0]!r} is in no cluster") from None
    if labels:
        raise ValueError(f"the node {next(iter(labels))!r} is not in the graph")
    return ordered
