"""What the functions return."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._graph import Graph
from ._run import require

CapOutcome = Literal["met", "not_found", "impossible"]


@dataclass(frozen=True, eq=False)
class Objective:
    """A norm of the nodes' costs. Without a threshold, a node's cost is its disagreements.

    norm is math.inf for the maximum. No clustering has a value below lower_bound, if there is one.
    total is over the pairs, which is half the sum of costs. worst is the highest of costs.
    """

    norm: float
    value: float
    lower_bound: float | None
    total: float
    worst: float
    costs: NDArray[np.float64] = field(repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation:
    """A clustering and its disagreements. The arrays are in the order of nodes."""

    graph: Graph
    labels: NDArray[np.int64]
    disagreements: NDArray[np.int64]
    clusters: int
    max_disagreement: int
    total_disagreement: int
    # None where it is the maximum disagreement, as in pickles of release 0.1.
    _objective: Objective | None = field(default=None, kw_only=True)

    @cached_property
    def objective(self) -> Objective:
        """What was minimised or measured. The other members count pairs, whatever this is."""
        if self._objective is not None:
            return self._objective
        worst, total = float(self.max_disagreement), float(self.total_disagreement)
        bound = getattr(self, "lower_bound", None)
        bound = None if bound is None else float(bound)
        return Objective(math.inf, worst, bound, total, worst, self.disagreements.astype(float))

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

    @cached_property
    def membership(self) -> dict[Any, int]:
        """The label of each node."""
        return dict(zip(self.nodes, self.labels.tolist(), strict=True))

    def norm(self, p: float) -> float:
        """The p-norm of the disagreements, for any p from 1 to math.inf."""
        if not p >= 1:
            raise ValueError(f"p must be at least 1; got {p!r}")
        if self.max_disagreement == 0:
            return 0.0
        scale = self.max_disagreement if p > 2 else 1  # High powers would overflow.
        return scale * float(np.linalg.norm(self.disagreements / scale, p))

    def to_pandas(self) -> Any:
        """A DataFrame with the columns of the command line's output."""
        table = {"vertex": self.nodes, "cluster": self.labels, "disagreements": self.disagreements}
        if self.graph._costs:
            table["cost"] = self.objective.costs
        return require("pandas", "pandas").DataFrame(table)

    def _summary(self) -> str:
        measure = self._objective or f"max_disagreement={self.max_disagreement}"
        return f"vertices={len(self.nodes)}, clusters={self.clusters}, {measure}"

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
    # False if a stop cut the first rounding short. Pickles of release 0.1 rely on the default.
    # It is also False for any objective but the maximum disagreement.
    guarantee_holds: bool = True
    # None without a cap. Unless it is "met", the clustering is the closest that was found.
    cap_outcome: CapOutcome | None = None

    @property
    def optimal(self) -> bool:
        """Whether a lower bound proves that no clustering has a better objective."""
        if self._objective is None:
            return self.lower_bound == self.max_disagreement
        bound = self._objective.lower_bound
        return bound is not None and bound >= self._objective.value

    def _summary(self) -> str:
        text = super()._summary()
        plain = self._objective is None
        if plain and self.lower_bound is not None:
            text += f", lower_bound={self.lower_bound}, optimal={self.optimal}"
        if self.cap_outcome is not None:
            text += f", cap_outcome={self.cap_outcome!r}"
        if self.stopped_early:
            text += ", stopped_early=True"
        if plain and not self.guarantee_holds:
            text += ", guarantee_holds=False"
        return f"{text}, method={self.method!r}"


@dataclass(frozen=True)
class Containment:
    """How many of a cluster's nodes lie in the group that holds most of them, if any holds one."""

    cluster: int
    size: int
    shared: int
    group: Any


@dataclass(frozen=True)
class Agreement:
    """The result of compare_with_truth. The two indices are None if groups overlap."""

    adjusted_rand_index: float | None
    normalized_mutual_information: float | None
    containment: list[Containment] = field(repr=False)


@dataclass(frozen=True)
class Bound:
    """No clustering does better than lower_bound. The LP's optimum lies within lp."""

    lower_bound: int
    lp: tuple[float, float] | None
    stopped_early: bool
    # What the certificate proves, if one was written. It leaves out what only the LP has proven.
    # Pickles of release 0.1 rely on the default.
    certified_bound: int | None = None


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


@dataclass(frozen=True)
class FrontierPoint:
    """A clustering was found with this total, and with no node's cost above cap."""

    cap: float
    total: float
    clusters: int


@dataclass(frozen=True)
class Frontier:
    """From the least maximum to the least total: the caps rise, and the totals fall."""

    points: list[FrontierPoint]
    stopped_early: bool

    def to_pandas(self) -> Any:
        return require("pandas", "pandas").DataFrame(self.points)
