"""The paper's tables in Markdown, each published figure beside the measured one."""

from collections.abc import Iterable

from .experiments import KMZ_RADIUS, GraphRun, NoiseRun, point_at, single_radius_points
from .program import Result
from .published import published

Row = dict[str, object]


def _markdown(rows: Iterable[Row]) -> str:
    table = list(rows)
    if not table:
        return "None of the files for this table were found."
    lines = [list(table[0]), ["---"] + ["--:"] * (len(table[0]) - 1)]
    lines += [[str(cell) for cell in row.values()] for row in table]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _pair(run: GraphRun, title: str, column: str, ours: object) -> Row:
    return {f"{title}, paper": published(run.name, column), f"{title}, mmcc": ours}


def _default(result: Result) -> Row:
    return {"Default": result["max_disagreement"], "Lower bound": result["lower_bound"]}


def _seconds(result: Result) -> str:
    return f"{result['seconds']['cluster']:.4f}" if result else ""


def _lp_range(result: Result) -> str:
    return f"{result['lp_lower']:.3f} to {result['lp_upper']:.3f}"


def statistics(runs: list[GraphRun]) -> str:
    return _markdown(
        {
            "Graph": run.name,
            **_pair(run, "Vertices", "vertices", run.info["vertices"]),
            **_pair(run, "Edges", "edges", run.info["edges"]),
            "Rows in the file": run.info["records"],
            **_pair(run, "Largest degree", "degree", run.info["max_degree"]),
        }
        for run in runs
    )


def objectives(runs: list[GraphRun]) -> str:
    return _markdown(
        {
            "Graph": run.name,
            **_pair(run, "Fractional cost", "fractional_cost", f"{run.fractional_cost:.2f}"),
            **_pair(run, "Metric", "objective", run.metric["max_disagreement"]),
            **_pair(run, "Pivot", "pivot", f"{run.pivot['trials']['mean']:.2f}"),
            **_default(run.default),
        }
        for run in runs
        if run.pivot
    )


def lp_objectives(runs: list[GraphRun]) -> str:
    return _markdown(
        {
            "Graph": run.name,
            **_pair(run, "LP", "lp", _lp_range(run.lp_sweep)),
            **_pair(run, "KMZ", "kmz", point_at(run.lp_sweep, KMZ_RADIUS)["max_disagreement"]),
            **_default(run.default),
        }
        for run in runs
        if run.lp_sweep
    )


def _best_radii(run: GraphRun, sweep: Result, columns: tuple[str, str, str]) -> Row:
    objective, r1, r2 = (published(run.name, column) for column in columns)
    by_radii = {(f"{each['r1']:g}", f"{each['r2']:g}"): each for each in sweep["points"]}
    single = min(single_radius_points(sweep), key=lambda point: point["max_disagreement"])
    return {
        "Graph": run.name,
        "Best (r1, r2), paper": f"{objective} ({r1}, {r2})",
        "mmcc at those radii": by_radii[r1, r2]["max_disagreement"],
        "Best (r1, r2), mmcc": f"{sweep['max_disagreement']} ({sweep['r1']:g}, {sweep['r2']:g})",
        "Best r1 = r2, mmcc": f"{single['max_disagreement']} ({single['r1']:g})",
        **_default(run.default),
    }


def metric_radii(runs: list[GraphRun]) -> str:
    columns = ("tuned", "tuned_r1", "tuned_r2")
    return _markdown(_best_radii(run, run.sweep, columns) for run in runs if run.sweep)


def kmz_radii(runs: list[GraphRun]) -> str:
    columns = ("kmz_tuned", "kmz_r1", "kmz_r2")
    return _markdown(_best_radii(run, run.lp_sweep, columns) for run in runs if run.lp_sweep)


def _contained(result: Result, percent: int) -> str:
    clusters = result["truth"]["containment"]
    count = sum(100 * each["shared"] >= percent * each["size"] for each in clusters)
    return f"{count} of {len(clusters)}"


def containment(runs: list[GraphRun]) -> str:
    return _markdown(
        {
            "Graph": run.name,
            "Metric, 80% or more": _contained(run.metric, 80),
            "Metric, 100%": _contained(run.metric, 100),
            "Default, 80% or more": _contained(run.default, 80),
            "Default, 100%": _contained(run.default, 100),
        }
        for run in runs
        if "truth" in run.metric
    )


def _outcome(result: Result) -> str:
    return f"{result['max_disagreement']} / {result['clusters']} / {result['truth']['ari']:.2f}"


def noise(runs: list[NoiseRun]) -> str:
    return _markdown(
        {
            "Flips": run.flips,
            "Fractional cost": f"{run.fractional_cost:.2f}",
            "LP": _lp_range(run.kmz),
            "Metric": _outcome(run.metric),
            "Metric, 88% or more": _contained(run.metric, 88),
            "KMZ": _outcome(run.kmz),
            "Default": _outcome(run.default),
            "Lower bound": run.default["lower_bound"],
        }
        for run in runs
    )


def run_times(runs: list[GraphRun]) -> str:
    return _markdown(
        {
            "Graph": run.name,
            **_pair(run, "Metric", "seconds", _seconds(run.metric)),
            **_pair(run, "KMZ", "kmz_seconds", _seconds(run.lp_sweep)),
            "Default": _seconds(run.default),
        }
        for run in runs
        if run.sweep
    )


def scalability(runs: list[GraphRun]) -> str:
    return _markdown(
        {
            "Graph": run.name,
            "Vertices": run.info["vertices"],
            **_pair(run, "Metric seconds", "seconds", _seconds(run.metric)),
            "Default seconds": _seconds(run.default),
            "Metric": run.metric["max_disagreement"],
            **_default(run.default),
        }
        for run in runs
        if not run.sweep
    )
