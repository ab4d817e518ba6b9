"""The paper's experiments as mmcc commands, run one at a time so that their timings hold."""

import math
from dataclasses import dataclass
from pathlib import Path

from .datasets import FACEBOOK, SMALL, Dataset
from .program import Program, Result

METRIC_RADIUS = 0.7
KMZ_RADIUS = 0.4
PIVOT_TRIALS = 500
FLIPS = tuple(45 * level for level in range(1, 21))

_METRIC = ("--method", "metric", "--r1", METRIC_RADIUS, "--r2", METRIC_RADIUS)
_KMZ = ("--method", "lp", "--r1", KMZ_RADIUS, "--r2", KMZ_RADIUS)


@dataclass
class GraphRun:
    """What was measured on a real graph. Experiments that the paper did not run on it are empty."""

    name: str
    info: Result
    metric: Result
    default: Result
    fractional_cost: float
    pivot: Result
    sweep: Result
    lp_sweep: Result


@dataclass
class NoiseRun:
    """What was measured on ten cliques of ten with some pairs flipped."""

    flips: int
    fractional_cost: float
    metric: Result
    kmz: Result
    default: Result


def single_radius_points(sweep: Result) -> list[Result]:
    return [point for point in sweep["points"] if point["r1"] == point["r2"]]


def point_at(sweep: Result, radius: float) -> Result:
    return next(point for point in single_radius_points(sweep) if math.isclose(point["r1"], radius))


def _fractional_cost(mmcc: Program, graph: Path) -> float:
    return float(mmcc("metric", graph, "--fractional-cost")["fractional_cost"])


def run_graph(mmcc: Program, dataset: Dataset, scratch: Path) -> GraphRun:
    graph = dataset.edges

    def cluster(*options: object) -> Result:
        if dataset.circles:
            return mmcc.cluster_against(graph, dataset.circles, scratch / "labels.csv", *options)
        return mmcc("cluster", graph, *options)

    facebook = dataset.name in FACEBOOK
    return GraphRun(
        name=dataset.name,
        info=mmcc("info", graph),
        metric=cluster(*_METRIC),
        default=cluster(),
        fractional_cost=_fractional_cost(mmcc, graph),
        pivot=(
            mmcc("cluster", graph, "--method", "pivot", "--trials", PIVOT_TRIALS)
            if facebook
            else {}
        ),
        sweep=mmcc("sweep", graph) if facebook else {},
        # One solve serves the LP value, the objective at 0.4 and both sweeps.
        lp_sweep=mmcc("sweep", graph, "--method", "lp") if dataset.name in SMALL else {},
    )


def run_noise(mmcc: Program, flips: int, scratch: Path) -> NoiseRun:
    graph, truth, labels = scratch / "noise.gr", scratch / "truth.csv", scratch / "labels.csv"
    shape = ("--vertices", 100, "--cliques", 10, "--flips", flips, "--seed", flips)
    mmcc("generate", "dense", *shape, "-o", graph, "--truth-output", truth)
    return NoiseRun(
        flips=flips,
        fractional_cost=_fractional_cost(mmcc, graph),
        metric=mmcc.cluster_against(graph, truth, labels, *_METRIC),
        kmz=mmcc.cluster_against(graph, truth, labels, *_KMZ),
        default=mmcc.cluster_against(graph, truth, labels),
    )
