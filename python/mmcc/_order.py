"""The order of nodes: setting it with nodes=, and noticing when it is not the order of the ids."""

import operator
from collections import Counter
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

MAX_VERTICES = 2**31 - 1


def given_nodes(nodes: Any) -> Sequence[Any]:
    """Checks the value of nodes=, which is a count or the nodes in order."""
    if isinstance(nodes, Integral) and not isinstance(nodes, bool):
        if not 0 <= int(nodes) <= MAX_VERTICES:
            raise ValueError(f"nodes must be a count from 0 to {MAX_VERTICES}; got {nodes}")
        return range(int(nodes))
    if isinstance(nodes, str | bytes | set | frozenset) or not isinstance(nodes, Iterable):
        raise TypeError(f"nodes must be a count or the nodes in order; got {type(nodes).__name__}")
    ordered = list(nodes.tolist() if hasattr(nodes, "tolist") else nodes)
    if len(set(ordered)) != len(ordered):
        raise ValueError(f"nodes lists {Counter(ordered).most_common(1)[0][0]!r} more than once")
    return ordered


def positions_in(order: Sequence[Any], found: Sequence[Any]) -> NDArray[np.uint32]:
    """Where each node of a graph stands in the order that nodes= gave."""
    position = {node: index for index, node in enumerate(order)}
    if any(isinstance(node, str) and node not in position for node in found):
        # A file's names are strings, even where the user thinks of them as numbers.
        position = {str(node): index for node, index in position.items()} | position
    try:
        return np.fromiter(map(position.__getitem__, found), np.uint32, len(found))
    except KeyError as error:
        raise ValueError(f"the node {error.args[0]!r} is in the graph, but not in nodes") from None


def _as_id(node: Any) -> int:
    if isinstance(node, str) or (isinstance(node, float) and node.is_integer()):
        return int(node)
    return operator.index(node)


def ranks_by_id(nodes: Sequence[Any]) -> NDArray[np.intp] | None:
    """Each node's place among the sorted ids, if the nodes are whole numbers and out of order."""
    if isinstance(nodes, range):
        return None
    try:
        ids = np.array(list(map(_as_id, nodes)))
    except (TypeError, ValueError):
        return None
    if (ids[:-1] <= ids[1:]).all():
        return None
    ranks = np.empty(len(ids), np.intp)
    ranks[np.argsort(ids, kind="stable")] = np.arange(len(ids))
    return ranks
