"""What the functions return."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._graph import Graph
from ._run import require


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation:
    """A clustering and its disagreements. The arrays are in the order of nodes."""

    graph: Graph
    labels: NDArray[np.int64]
    disagreements: NDArray[np.int64]
    clusters: int
    max_disagreement: int
    total_disagreement: int

    @property
    def nodes(self) -> Any:
        return self.graph.nodes

    @property
    def worst_vertex(self) -> Any:
        """The earliest node with the most disagreements; None in an empty graph."""
        return self.nodes[int(self.disagreements.argmax())] if self.clusters else None

    @cached_property
    def communities(self) -> list[set[Any]]:
        """The set of nodes with each label."""
        groups: list[set[Any]] = [set() for _ in range(self.clusters)]
        for node, label in zip(self.nodes, self.labels.tolist(), strict=True):
            groups[label].add(node)
        return groups

    def to_pandas(self) -> Any:
        """A DataFrame with the columns of the command line's output."""
        return require("pandas", "pandas").DataFrame(
            {"vertex": self.nodes, "cluster": self.labels, "disagreements": self.disagreements}
        )

    def _summary(self) -> str:
        return (
            f"vertices={len(self.nodes)}, clusters={self.clusters}, "
            f"max_disagreement={self.max_disagreement}"
        )

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._summary()})"


@dataclass(frozen=True)
class Trials:
    """The objectives of Pivot's trials. The clustering is the best of them."""

    count: int
    mean: float
    standard_deviation: float
    worst: int


@dataclass(frozen=True, eq=False, repr=False)
class Clustering(Evaluation):
    """The result of cluster. A field is None where the method has no such thing."""

    method: str
    backend: str
    r1: float | None
    r2: float | None
    lower_bound: int | None
    lp: tuple[float, float] | None
    trials: Trials | None
    stopped_early: bool

    @property
    def optimal(self) -> bool:
        """Whether the lower bound proves that no clustering does better."""
        return self.lower_bound == self.max_disagreement

    def _summary(self) -> str:
        text = super()._summary()
        if self.lower_bound is not None:
            text += f", lower_bound={self.lower_bound}, optimal={self.optimal}"
        if self.stopped_early:
            text += ", stopped_early=True"
        return f"{text}, method={self.method!r}"


@dataclass(frozen=True)
class Bound:
    """No clustering does better than lower_bound. The LP's optimum lies within lp."""

    lower_bound: int
    lp: tuple[float, float] | None
    stopped_early: bool


@dataclass(frozen=True)
class SweepPoint:
    r1: float
    r2: float
    clusters: int
    max_disagreement: int
    total_disagreement: int


@dataclass(frozen=True)
class Sweep:
    """The points, by r1 and then r2. The best has the least maximum, then the least total."""

    points: list[SweepPoint] = field(repr=False)
    best: SweepPoint

    def to_pandas(self) -> Any:
        return require("pandas", "pandas").DataFrame(self.points)
