"""A graph in the library's own form, with the user's name for each vertex."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._order import ranks_by_id
from ._run import Run
from ._weighting import WeightedRecords


class Graph:
    """The positive pairs of a graph. Made by read_graph; every function takes one.

    If it was read with a threshold, it also holds the costs of all pairs.
    """

    _records: WeightedRecords | None = None
    _costs: _core.Costs | None = None

    def __init__(self, native: _core.Graph, nodes: Sequence[Any], ordered: bool = False) -> None:
        self._native = native
        self._nodes = nodes
        self._ordered = ordered  # Whether the user stated the order of nodes.

    @classmethod
    def _with_costs(
        cls, records: WeightedRecords, nodes: Sequence[Any], ordered: bool, run: Run
    ) -> "Graph":
        costs = _core.to_costs(
            len(nodes), records.ends, records.weights, records.weighting, run.native
        )
        graph = cls(costs.graph(), nodes, ordered)
        graph._records, graph._costs = records, costs
        return graph

    @cached_property
    def _ranks_by_id(self) -> NDArray[np.intp] | None:
        """None unless an array in the order of nodes could be mistaken for one indexed by id."""
        return None if self._ordered else ranks_by_id(self._nodes)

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
        weighted = f", threshold={self._records.weighting['threshold']}" if self._records else ""
        return f"Graph(vertices={len(self.nodes)}, edges={self.edge_count}{weighted})"

    def __getstate__(self) -> tuple[Any, ...]:
        if records := self._records:
            return records.ends, self._nodes, self._ordered, records.weights, records.weighting
        return self._native.edges(), self._nodes, self._ordered

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        ends, self._nodes, *later = state  # Release 0.1 stored only the first two.
        self._ordered = bool(later and later[0])
        if later[1:]:
            records = WeightedRecords(ends, *later[1:])
            vars(self).update(vars(self._with_costs(records, self._nodes, self._ordered, Run({}))))
        else:
            self._native = _core.from_edges(
                len(self._nodes), ends, None, (None, None), Run({}).native
            )
