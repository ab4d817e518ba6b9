"""Times the default method on one graph, beside what it is compared with."""

import sys
import time
from dataclasses import dataclass
from statistics import median

from reproduce.program import Program, ReproduceError, Result

from .graphs import Graph
from .leiden import Leiden, run_leiden

THREADS = 2


@dataclass(frozen=True)
class Settings:
    program: Program
    baseline: Program | None
    effort: str
    repetitions: int
    leiden: bool


@dataclass(frozen=True)
class Timing:
    """What a command printed, and its median times in seconds."""

    result: Result
    process: float
    cluster: float


@dataclass(frozen=True)
class Measurement:
    graph: Graph
    default: Timing
    metric: Timing
    baseline: Timing | None
    one_thread: Timing | None
    leiden: Leiden | None


def _time(program: Program, *arguments: object) -> Timing:
    start = time.perf_counter()
    result = program("cluster", *arguments)
    return Timing(result, time.perf_counter() - start, result["seconds"]["cluster"])


def _median(runs: list[Timing]) -> Timing:
    return Timing(
        runs[0].result, median(run.process for run in runs), median(run.cluster for run in runs)
    )


def _leiden(graph: Graph, edge_count: int) -> Leiden:
    edges = graph.edges()
    if len(edges) != edge_count:
        message = f"{graph.path}: read {len(edges)} edges for Leiden, but mmcc read {edge_count}"
        raise ReproduceError(message, 3)
    return run_leiden(edges)


def measure(graph: Graph, settings: Settings, one_thread: bool = False) -> Measurement:
    print(f"Measuring {graph.name}.", file=sys.stderr)
    effort = ("--effort", settings.effort)
    commands = {
        "default": (settings.program, THREADS, effort),
        "metric": (settings.program, THREADS, ("--method", "metric")),
    }
    if settings.baseline:
        commands["baseline"] = (settings.baseline, THREADS, effort)
    if one_thread:
        commands["one_thread"] = (settings.program, 1, effort)

    # The commands take turns, so that a change in the machine's load falls on all of them.
    runs: dict[str, list[Timing]] = {name: [] for name in commands}
    for _ in range(settings.repetitions):
        for name, (program, threads, options) in commands.items():
            runs[name].append(
                _time(program, graph.path, "--backend", "cpu", "--threads", threads, *options)
            )
    timings = {name: _median(each) for name, each in runs.items()}
    return Measurement(
        graph,
        timings["default"],
        timings["metric"],
        timings.get("baseline"),
        timings.get("one_thread"),
        _leiden(graph, timings["default"].result["edges"]) if settings.leiden else None,
    )
