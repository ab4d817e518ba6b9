"""Min-max correlation clustering: partition a graph so that no vertex is served badly."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from . import _core
from ._functions import (
    cluster,
    compare_with_truth,
    evaluate,
    fractional_costs,
    frontier,
    lower_bound,
    near_pairs,
    read_graph,
    sweep,
    verify,
)
from ._graph import Graph
from ._results import (
    Agreement,
    Bound,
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
from ._run import Interrupted, Progress

__version__: str = _core.version

# Without plot and the estimator, so that `from mmcc import *` needs only NumPy.
__all__ = [
    "Agreement",
    "Bound",
    "Clustering",
    "Containment",
    "Evaluation",
    "Frontier",
    "FrontierPoint",
    "Graph",
    "Interrupted",
    "Objective",
    "Progress",
    "Sweep",
    "SweepPoint",
    "Trials",
    "cluster",
    "compare_with_truth",
    "evaluate",
    "fractional_costs",
    "frontier",
    "lower_bound",
    "near_pairs",
    "read_graph",
    "sweep",
    "verify",
]

if TYPE_CHECKING:
    from . import plot as plot
    from ._estimator import MinMaxCorrelationClustering as MinMaxCorrelationClustering
else:

    def __getattr__(name: str) -> object:
        if name == "plot":
            return _import_module(".plot", __name__)
        if name == "MinMaxCorrelationClustering":
            return _import_module("._estimator", __name__).MinMaxCorrelationClustering
        raise AttributeError(f"module 'mmcc' has no attribute {name!r}")
