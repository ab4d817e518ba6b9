"""A graph in the library's own form, with the user's name for each vertex."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._run import Run


class Graph:
    """The positive pairs of a graph. Made by read_graph; every function takes one."""

    def __init__(self, native: _core.Graph, nodes: Sequence[Any]) -> None:
        self._native = native
        self._nodes = nodes

    @property
    def nodes(self) -> Sequence[Any]:
        """The user's nodes, in the order of every array of results."""
        return self._nodes

    @property
    def edge_count(self) -> int:
        return self._native.edge_count

    def edges(self) -> NDArray[np.int64]:
        """One row (u, v) for each positive pair, with u < v as positions in nodes."""
        return self._native.edges().reshape(-1, 2).astype(np.int64)

    def __repr__(self) -> str:
        return f"Graph(vertices={len(self.nodes)}, edges={self.edge_count})"

    def __getstate__(self) -> tuple[NDArray[np.uint32], Sequence[Any]]:
        return self._native.edges(), self._nodes

    def __setstate__(self, state: tuple[NDArray[np.uint32], Sequence[Any]]) -> None:
        ends, self._nodes = state
        self._native = _core.from_edges(len(self._nodes), ends, None, None, Run({}).native)
