"""Measures the default method beside the metric and Leiden, and prints Markdown tables."""

import argparse
import os
import sys

from reproduce.program import Program, ReproduceError

from . import graphs, tables
from .measure import THREADS, Settings, measure

_GROUPS = {
    "flat": "the graphs of tests/reference/flat.tsv, from MMCC_DATA_DIR",
    "families": "meshes, small worlds and other generated families",
    "large": "planted-100k, planted-1m and rmat-20, and how the time scales",
    "quality": "the graphs of tests/reference/quality.tsv, from MMCC_DATA_DIR",
}
_FEWEST_VERTICES = 100


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/bench-default", description=__doc__, epilog="With no group, all are run."
    )
    add = parser.add_argument
    for group, description in _GROUPS.items():
        add(f"--{group}", dest="groups", action="append_const", const=group, help=description)
    add("--vertices", type=int, default=100_000, metavar="N", help="of a family (default 100000)")
    add("--repetitions", type=int, default=3, metavar="N", help="runs in a median (default 3)")
    add("--effort", choices=("fast", "default", "high"), default="default")
    add("--baseline", type=Program, metavar="PROGRAM", help="another build to compare with")
    add("--no-leiden", dest="leiden", action="store_false", help="leave Leiden out")
    arguments = parser.parse_args()
    if arguments.repetitions < 1:
        parser.error("--repetitions must be at least 1")
    if arguments.vertices < _FEWEST_VERTICES:
        parser.error(f"--vertices must be at least {_FEWEST_VERTICES}")
    return arguments


def _report(group: str, settings: Settings, vertices: int) -> str:
    if group == "families":
        chosen = graphs.family_graphs(vertices)
    elif group == "large":
        chosen = graphs.large_graphs(settings.program)
    else:
        chosen = graphs.reference_graphs(f"{group}.tsv")
    parts = [f"## {group.capitalize()}"]
    if not chosen:
        return f"{parts[0]}\n\nNone of these graphs was found."
    measured = {
        graph.name: measure(graph, settings, one_thread=graph.name == "planted-1m")
        for graph in chosen
    }
    rows = list(measured.values())
    parts += [tables.objective_table(rows), tables.time_table(rows)]
    for each in rows:
        if each.one_thread:
            parts.append(tables.scaling_table(measured["planted-100k"], each, each.one_thread))
    return "\n\n".join(parts)


def main() -> int:
    arguments = _parse_arguments()
    settings = Settings(
        Program(os.environ.get("MMCC_PROGRAM", "mmcc")),
        arguments.baseline,
        arguments.effort,
        arguments.repetitions,
        arguments.leiden,
    )
    print(
        f"Effort: {settings.effort}. Threads: {THREADS}. Runs in a median: {settings.repetitions}."
        '\n"Process" is the whole process, and "clustering" is its `seconds.cluster`.'
    )
    if settings.leiden:
        print("Leiden runs once, on one thread, and its time leaves out reading the graph.")
    try:
        for group in dict.fromkeys(arguments.groups or _GROUPS):
            print(f"\n{_report(group, settings, arguments.vertices)}", flush=True)
    except (ReproduceError, OSError) as error:
        print(f"bench-default: {error}", file=sys.stderr)
        return error.status if isinstance(error, ReproduceError) else 3
    return 0


if __name__ == "__main__":
    sys.exit(main())
