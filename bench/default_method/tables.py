"""Writes the measurements as Markdown."""

from collections.abc import Callable
from statistics import geometric_mean

from .measure import THREADS, Measurement, Timing

Row = dict[str, str]


def markdown(rows: list[Row]) -> str:
    """The first row names the columns. Another row may leave some of them out."""
    titles = list(rows[0])
    lines = [titles, ["---"] + ["---:"] * (len(titles) - 1)]
    lines += [[row.get(title, "") for title in titles] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def in_seconds(seconds: float) -> str:
    return f"{seconds:.{3 if seconds < 1 else 2}f} s"


def _objective_row(each: Measurement) -> Row:
    result = each.default.result
    row = {"Graph": each.graph.name}
    if each.graph.best_known is not None:
        row["Best known"] = str(each.graph.best_known)
    row["Maximum"] = str(result["max_disagreement"])
    row["Bound"] = str(result["lower_bound"])
    row["Total"] = f"{result['total_disagreement']:,}"
    if each.leiden:
        row["Leiden's maximum"] = str(each.leiden.maximum)
        row["Leiden's total"] = f"{each.leiden.total:,}"
        row["Total / Leiden's"] = f"{result['total_disagreement'] / each.leiden.total:.3f}"
    if each.baseline:
        row["Baseline's maximum"] = str(each.baseline.result["max_disagreement"])
        row["Baseline's bound"] = str(each.baseline.result["lower_bound"])
    return row


def objective_table(measurements: list[Measurement]) -> str:
    return markdown([_objective_row(each) for each in measurements])


def _times(each: Measurement) -> dict[str, float]:
    times = {
        "Process": each.default.process,
        "Metric's process": each.metric.process,
        "Clustering": each.default.cluster,
        "Metric's clustering": each.metric.cluster,
    }
    if each.leiden:
        times["Leiden"] = each.leiden.seconds
    if each.baseline:
        times["Baseline's process"] = each.baseline.process
    return times


def _ratios(each: Measurement) -> dict[str, float]:
    return {
        "Process / metric's": each.default.process / each.metric.process,
        "Clustering / metric's": each.default.cluster / each.metric.cluster,
    }


def time_table(measurements: list[Measurement]) -> str:
    rows = []
    sums, means = {"Graph": "Sum"}, {"Graph": "Geometric mean"}
    for each in measurements:
        row = {"Graph": each.graph.name}
        row |= {title: in_seconds(seconds) for title, seconds in _times(each).items()}
        row |= {title: f"{ratio:.2f}" for title, ratio in _ratios(each).items()}
        rows.append(row)
    for title in _times(measurements[0]):
        sums[title] = in_seconds(sum(_times(each)[title] for each in measurements))
    for title in _ratios(measurements[0]):
        means[title] = f"{geometric_mean(_ratios(each)[title] for each in measurements):.2f}"
    return markdown([*rows, sums, means])


def scaling_table(smaller: Measurement, larger: Measurement, one_thread: Timing) -> str:
    """Compare the larger graph's time with its time on one thread, and with the smaller's."""

    def row(title: str, seconds: Callable[[Timing], float]) -> Row:
        speedup = seconds(one_thread) / seconds(larger.default)
        growth = seconds(larger.default) / seconds(smaller.default)
        return {
            larger.graph.name: title,
            "1 thread": in_seconds(seconds(one_thread)),
            f"{THREADS} threads": in_seconds(seconds(larger.default)),
            "Speed-up": f"{speedup:.2f}",
            f"Time / {smaller.graph.name}'s": f"{growth:.1f}",
        }

    return markdown(
        [row("Process", lambda run: run.process), row("Clustering", lambda run: run.cluster)]
    )
