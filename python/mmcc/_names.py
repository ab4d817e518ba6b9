"""Numbers vertex names and cluster labels by first appearance, as the file readers do."""

import sys
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.uint32]


def is_instance(value: object, module: str, name: str) -> bool:
    """Imports nothing: whoever holds such a value has loaded its module."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def look_up(names: Iterable[Any], order: Iterable[Any]) -> Numbers:
    position = {name: index for index, name in enumerate(order)}
    return np.fromiter(map(position.__getitem__, names), np.uint32)


def _is_missing(value: Any) -> bool:
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def number(values: NDArray[Any] | list[Any], what: str) -> tuple[Numbers, list[Any]]:
    """Returns each value's number, and the distinct values in that order."""
    if isinstance(values, list) or values.dtype.kind == "O":
        distinct = list(dict.fromkeys(values))
        if any(map(_is_missing, distinct)):
            raise ValueError(f"a {what} is missing (None or NaN)")
        return look_up(values, distinct), distinct
    if (values != values).any():
        raise ValueError(f"a {what} is missing (NaN)")
    size = values.size
    if size and values.dtype.kind in "iu" and values.min() >= 0 and values.max() <= 4 * size:
        # Small ids index a table, which saves sorting them all.
        slots = values
        first = np.full(int(values.max()) + 1, size)
        np.minimum.at(first, slots, np.arange(size))
    else:
        _, first, slots = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(first)
    ranks = np.empty(len(order), np.uint32)
    ranks[order] = np.arange(len(order))
    return ranks[slots], values[first[order[: np.count_nonzero(first < size)]]].tolist()


def _by_node(pairs: Iterable[tuple[Any, Any]], nodes: Sequence[Any]) -> list[Any]:
    labels: dict[Any, Any] = {}
    for node, label in pairs:
        if labels.setdefault(node, label) != label:
            raise ValueError(f"the node {node!r} is in two clusters")
    try:
        ordered = [labels.pop(node) for node in nodes]
    except KeyError as error:
        raise ValueError(f"the node {error.args[0]!r} is in no cluster") from None
    if labels:
        raise ValueError(f"the node {next(iter(labels))!r} is not in the graph")
    return ordered


def to_labels(clustering: Any, nodes: Sequence[Any]) -> Numbers:
    """Reads any of the forms of a clustering that evaluate takes."""
    if is_instance(clustering, "igraph", "Clustering"):
        clustering = clustering.membership
    if isinstance(clustering, Mapping) or is_instance(clustering, "pandas", "Series"):
        labels = _by_node(clustering.items(), nodes)
    elif isinstance(clustering, np.ndarray):
        if clustering.ndim != 1:
            raise ValueError(f"labels must have one dimension; got the shape {clustering.shape}")
        labels = clustering  # type: ignore[assignment]
    elif isinstance(clustering, Iterable) and not isinstance(clustering, str | bytes):
        labels = list(clustering)
        if labels and isinstance(labels[0], Set | list | tuple | range | np.ndarray):
            groups: list[Collection[Any]] = labels
            members = ((node, label) for label, group in enumerate(groups) for node in group)
            labels = _by_node(members, nodes)
    else:
        raise TypeError("a clustering is an array of labels, a mapping or a list of sets of nodes")
    if len(labels) != len(nodes):
        raise ValueError(f"there are {len(labels)} labels for {len(nodes)} vertices")
    return number(labels, "label")[0]
