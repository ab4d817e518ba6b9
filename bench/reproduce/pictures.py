"""The paper's experimental figures, drawn with matplotlib."""

import dataclasses
import math
from collections import Counter

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .experiments import KMZ_RADIUS, METRIC_RADIUS, GraphRun, NoiseRun, single_radius_points
from .program import Result
from .published import published

# From the Okabe-Ito palette, which colour-blind readers can tell apart.
METRIC, KMZ, DEFAULT = "#0072b2", "#d55e00", "#009e73"


def _panels(count: int, columns: int, width: float, height: float) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(max(7, width * columns), height * rows + 0.5), layout="constrained")
    panels = [figure.add_subplot(rows, columns, index + 1) for index in range(count)]
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25)
        panel.set_axisbelow(True)
    return figure, panels


def _add_legend(figure: Figure, panel: Axes, columns: int) -> None:
    handles, labels = panel.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False)


def sweeps(runs: list[GraphRun]) -> Figure:
    figure, panels = _panels(len(runs), 5, 2.7, 2.7)
    for panel, run in zip(panels, runs, strict=True):
        for label, colour, sweep, radius, column in (
            ("Metric", METRIC, run.sweep, METRIC_RADIUS, "objective"),
            ("KMZ", KMZ, run.lp_sweep, KMZ_RADIUS, "kmz"),
        ):
            if not sweep:
                continue
            points = single_radius_points(sweep)
            radii = [point["r1"] for point in points]
            values = [point["max_disagreement"] for point in points]
            panel.plot(radii, values, ".-", color=colour, label=label)
            paper = float(published(run.name, column))
            panel.plot(radius, paper, "D", color=colour, ms=8, mfc="none", label=f"{label}, paper")
        panel.axhline(run.default["max_disagreement"], color=DEFAULT, ls="--", label="Default")
        panel.set(title=run.name, xlabel="r1 = r2")
        panel.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    figure.supylabel("Largest disagreement", fontsize="medium")
    _add_legend(figure, panels[0], 5)
    return figure


def heat_maps(runs: list[GraphRun]) -> Figure:
    import mmcc  # The other figures need only the program.

    def to_point(fields: Result) -> mmcc.SweepPoint:
        return mmcc.SweepPoint(*(fields[key.name] for key in dataclasses.fields(mmcc.SweepPoint)))

    figure, panels = _panels(len(runs), 4, 3.8, 3)
    for panel, run in zip(panels, runs, strict=True):
        points = [to_point(point) for point in run.sweep["points"]]
        mmcc.plot.sweep(mmcc.Sweep(points, to_point(run.sweep)), panel).set_title(run.name)
    return figure


def containment(runs: list[GraphRun]) -> Figure:
    figure, panels = _panels(2, 2, 6, 4)
    for panel, title, colour, results in (
        (panels[0], "Metric", METRIC, [run.metric for run in runs]),
        (panels[1], "Default", DEFAULT, [run.default for run in runs]),
    ):
        for column, result in enumerate(results):
            clusters = result["truth"]["containment"]
            tenths = Counter(10 * each["shared"] // each["size"] for each in clusters)
            for tenth, count in tenths.items():
                panel.scatter(column, tenth / 10, s=110 * count, color=colour, alpha=0.4, lw=0)
                panel.text(column, tenth / 10, str(count), ha="center", va="center_baseline")
        panel.set_xticks(range(len(runs)), [run.name for run in runs], rotation=45)
        panel.set(title=title, xlim=(-0.7, len(runs) - 0.3), ylim=(-0.08, 1.1))
    panels[0].set_ylabel("Share in the best circle, rounded down")
    figure.suptitle("Number of clusters of 10 or more vertices")
    return figure


def noise(runs: list[NoiseRun]) -> Figure:
    figure, (objective, clusters, agreement) = _panels(3, 3, 3.7, 3.2)
    flips = [run.flips for run in runs]
    for label, colour, style, results in (
        ("Metric", METRIC, "o-", [run.metric for run in runs]),
        ("KMZ", KMZ, "s-", [run.kmz for run in runs]),
        ("Default", DEFAULT, "^-", [run.default for run in runs]),
    ):
        for panel, values in (
            (objective, [result["max_disagreement"] for result in results]),
            (clusters, [result["clusters"] for result in results]),
            (agreement, [result["truth"]["ari"] for result in results]),
        ):
            panel.plot(flips, values, style, ms=3.5, color=colour, label=label)
            panel.set_xlabel("Flipped pairs")
    costs = [run.fractional_cost for run in runs]
    objective.plot(flips, costs, ":", color=METRIC, label="Fractional cost")
    objective.plot(flips, [run.kmz["lp_lower"] for run in runs], ":", color=KMZ, label="LP")
    objective.set_title("Largest disagreement")
    clusters.set_title("Clusters")
    agreement.set_title("Adjusted Rand index to the cliques")
    _add_legend(figure, objective, 5)
    return figure


def run_times(runs: list[GraphRun]) -> Figure:
    figure, (panel,) = _panels(1, 1, 8, 4)
    for label, colour, column, results in (
        ("Metric", METRIC, "seconds", [run.metric for run in runs]),
        ("KMZ", KMZ, "kmz_seconds", [run.lp_sweep for run in runs]),
        ("Default", DEFAULT, None, [run.default for run in runs]),
    ):
        timed = [(run, result) for run, result in zip(runs, results, strict=True) if result]
        sizes = [run.info["vertices"] for run, _ in timed]
        if column:
            paper = [float(published(run.name, column)) for run, _ in timed]
            panel.plot(sizes, paper, "D", color=colour, mfc="none", label=f"{label}, paper")
        seconds = [result["seconds"]["cluster"] for _, result in timed]
        panel.plot(sizes, seconds, "o", color=colour, label=f"{label}, mmcc")
    panel.set(xscale="log", yscale="log", xlabel="Vertices", ylabel="Seconds")
    panel.set_title("Run times (the paper's are from another machine)")
    _add_legend(figure, panel, 3)
    return figure
