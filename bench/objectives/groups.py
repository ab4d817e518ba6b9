"""Each group of graphs, as the rows of its table."""

import csv
import gzip
import math
import tempfile
from collections import Counter
from collections.abc import Hashable, Iterable
from pathlib import Path
from statistics import geometric_mean

from default_method import graphs
from default_method.leiden import run_leiden
from default_method.measure import THREADS
from default_method.tables import Row, in_seconds
from reproduce.program import Program, Result

_NORMS = ("1", "2", "max")
_FAMILY_VERTICES = 100_000


def _cluster(program: Program, path: Path, norm: str, *options: object) -> Result:
    return program(
        "cluster", path, "--norm", norm, "--backend", "cpu", "--threads", THREADS, *options
    )


def _total_row(graph: graphs.Graph, result: Result) -> Row:
    return {
        "Graph": graph.name,
        "Total": f"{result['total_disagreement']:,}",
        "Bound": f"{result['objective']['lower_bound'] / 2:,.0f}",
        "Time": in_seconds(result["seconds"]["cluster"]),
    }


def _beside_leiden(program: Program, chosen: Iterable[graphs.Graph]) -> list[Row]:
    rows = []
    for graph in chosen:
        result, leiden = _cluster(program, graph.path, "1"), run_leiden(graph.edges())
        rows.append(
            _total_row(graph, result)
            | {
                "Leiden's total": f"{leiden.total:,}",
                "Leiden's time": in_seconds(leiden.seconds),
                "Speed-up": f"{leiden.seconds / result['seconds']['cluster']:.1f}",
            }
        )
    return rows


def pace(program: Program) -> list[Row]:
    """norm 1 on tests/reference/pace.tsv, beside the best known totals"""
    rows, ratios = [], []
    for graph in graphs.reference_graphs("pace.tsv"):
        result = _cluster(program, graph.path, "1")
        ratios.append(result["total_disagreement"] / graph.best_known)
        rows.append(_total_row(graph, result) | {"Total / best known": f"{ratios[-1]:.4f}"})
    if rows:
        mean = f"{geometric_mean(ratios):.4f}"
        rows.append({"Graph": "Geometric mean", "Total / best known": mean})
    return rows


def flat(program: Program) -> list[Row]:
    """norm 1 on tests/reference/flat.tsv, beside Leiden"""
    return _beside_leiden(program, graphs.reference_graphs("flat.tsv"))


def families(program: Program) -> list[Row]:
    """the same on meshes, small worlds and other generated families"""
    return _beside_leiden(program, graphs.family_graphs(_FAMILY_VERTICES))


def large(program: Program) -> list[Row]:
    """the same on planted-100k and planted-1m"""
    chosen = graphs.large_graphs(program)
    return _beside_leiden(program, (each for each in chosen if each.name.startswith("planted")))


def _read_clusters(path: Path) -> dict[str, str]:
    opener = gzip.open if path.suffix == ".gz" else open
    with opener(path, "rt", encoding="utf-8", newline="") as file:
        return {row["vertex"]: row["cluster"] for row in csv.DictReader(file)}


def _pairwise_f1(truth: dict[str, str], found: dict[str, str]) -> float:
    """A record that has no edge, and so no label, stands alone."""

    def pairs(labels: Iterable[Hashable]) -> int:
        return sum(math.comb(size, 2) for size in Counter(labels).values())

    shared = pairs((truth[record], label) for record, label in found.items())
    return 2 * shared / (pairs(truth.values()) + pairs(found.values()))


def labelled(program: Program) -> list[Row]:
    """weighted costs on tests/reference/labelled.tsv, beside its figures for Leiden"""
    rows = []
    for peer in graphs.read_table("labelled.tsv"):
        edges, truth = graphs.find_data(peer["name"]), graphs.find_data(f"{peer['name']}-truth")
        if not edges or not truth:
            continue
        for norm in _NORMS:
            with tempfile.TemporaryDirectory() as folder:
                labels = Path(folder, "labels.csv")
                options = ("--threshold", peer["threshold"], "-o", labels)
                result = _cluster(program, edges, norm, *options)
                f1 = _pairwise_f1(_read_clusters(truth), _read_clusters(labels))
            rows.append(
                {
                    "Records": peer["name"],
                    "Method": f"Norm {norm}",
                    "Total cost": f"{result['objective']['total']:,.2f}",
                    "Worst record": f"{result['objective']['worst']:.2f}",
                    "F1": f"{f1:.3f}",
                    "Time": in_seconds(result["seconds"]["cluster"]),
                }
            )
        rows.append(
            {
                "Records": peer["name"],
                "Method": "Leiden",
                "Total cost": f"{float(peer['leiden_cost']):,.2f}",
                "Worst record": peer["leiden_worst_vertex"],
                "F1": peer["leiden_f1"],
            }
        )
    return rows


def squares(program: Program) -> list[Row]:
    """the l2 norm of each norm's result, on tests/reference/quality.tsv"""
    rows = []
    for graph in graphs.reference_graphs("quality.tsv"):
        row = {"Graph": graph.name}
        for norm in _NORMS:
            with tempfile.TemporaryDirectory() as folder:
                labels = Path(folder, "labels.csv")
                seconds = _cluster(program, graph.path, norm, "-o", labels)["seconds"]["cluster"]
                value = program("evaluate", graph.path, labels)["norms"]["l2"]
            row[f"Norm {norm}"] = f"{value:,.2f} ({in_seconds(seconds)})"
        rows.append(row)
    return rows
