"""Puts the tables and pictures together as report.md."""

import os
import platform
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

from matplotlib.figure import Figure

from . import pictures, tables
from .experiments import KMZ_RADIUS, METRIC_RADIUS, PIVOT_TRIALS, GraphRun, NoiseRun
from .published import CREDIT

Run = TypeVar("Run")


def write_report(
    folder: Path, graphs: list[GraphRun], noise: list[NoiseRun], missing: list[str]
) -> Path:
    def picture(name: str, draw: Callable[[list[Run]], Figure], runs: list[Run]) -> str:
        path = folder / f"{name}.png"
        if not runs:
            path.unlink(missing_ok=True)  # An earlier run's picture would pass for this one's.
            return ""
        draw(runs).savefig(path, dpi=90)
        return f"![{name}]({path.name})"

    swept = [run for run in graphs if run.sweep]
    blocks = [
        "# The paper's experiments, run with mmcc",
        f'Figures marked "paper" are quoted from {CREDIT}. The graphs are from the Stanford Large '
        "Network Dataset Collection. docs/paper.md explains the differences.",
        f"Metric is the paper's algorithm at radius {METRIC_RADIUS}, KMZ is the rounded LP at "
        f"radius {KMZ_RADIUS}, and Default is `mmcc cluster` with no flags. Objectives are the "
        "largest disagreement at any vertex; no clustering does better than the lower bound.",
        *missing,
        "## Graph statistics",
        "The paper counts a file's rows as edges, and a vertex as its own neighbour.",
        tables.statistics(graphs),
        "## Objectives",
        f"Pivot is the mean of {PIVOT_TRIALS} trials.",
        tables.objectives(graphs),
        "The LP has many optima, so the KMZ columns need not agree.",
        tables.lp_objectives(graphs),
        "## Radius sweeps",
        picture("sweeps", pictures.sweeps, swept),
        "### Metric",
        tables.metric_radii(graphs),
        picture("heat-maps", pictures.heat_maps, swept if find_spec("mmcc") else []),
        "### KMZ",
        tables.kmz_radii(graphs),
        "## Circle containment",
        "How many clusters of 10 or more lie within one circle. The paper finds nearly all of "
        "them at 80% or more on fb348, fb414, fb686, fb1684 and fb1912, and all at 100% on fb348.",
        picture("circles", pictures.containment, [run for run in graphs if "truth" in run.metric]),
        tables.containment(graphs),
        "## Noise",
        "Ten cliques of ten with flipped pairs. The paper finds the cliques nearly whole up to 495 "
        "flips, on random graphs of its own, and all but six clusters 88% or more within one "
        "clique; that column counts clusters of 10 or more. The methods' cells are objective / "
        "clusters / adjusted Rand index.",
        picture("noise", pictures.noise, noise),
        tables.noise(noise),
        "## Run times",
        f"Seconds for one run, without reading, on {os.cpu_count()} {platform.machine()} cores; "
        "the paper used another machine. mmcc's KMZ time includes the whole radius sweep.",
        picture("times", pictures.run_times, graphs),
        tables.run_times(graphs),
        "## Scalability",
        tables.scalability(graphs),
    ]
    report = folder / "report.md"
    report.write_text("\n\n".join(filter(None, blocks)) + "\n", encoding="utf-8")
    return report
