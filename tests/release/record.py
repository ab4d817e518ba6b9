"""Fills written/ from a build of release 0.1. The README says how to run it."""

import csv
import inspect
import json
import pickle

from surface import COMMANDS, WRITTEN, flags, members, program, public, report, results, signature

import mmcc

HELP_PAGES = ["", "cluster", "evaluate", "bound", "sweep", "metric", "info", "doctor"]
HELP_PAGES += [f"generate {kind}" for kind in ("planted", "rmat", "dense")]
AWKWARD_NAMES = {"1": "Doe, Jane", "2": "=1+1", "3": "Zoë", "4": 'say "x"', "5": "-5", "6": "#6"}


def write_graph():
    """Four noisy cliques, with some names that a file of labels must quote or escape."""
    program("generate", "dense", "--vertices=44", "--cliques=4", "--flip=0.17", "-o", "graph.csv")
    path = WRITTEN / "graph.csv"
    header, *edges = csv.reader(path.read_text().splitlines())
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([AWKWARD_NAMES.get(end, f"v{end}") for end in edge] for edge in edges)


def write_json(name, entries):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    (WRITTEN / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


if (mmcc.__version__, program("--version")) != ("0.1.0", "mmcc 0.1.0\n"):
    raise SystemExit("the package and the program must both be those of release 0.1")

write_graph()
write_json("reports.json", {command: report(command, WRITTEN) for command in COMMANDS})
write_json("flags.json", {command: flags(command) for command in HELP_PAGES})

classes = [name for name in mmcc.__all__ if inspect.isclass(public(name))]
callables = [*mmcc.__all__, "MinMaxCorrelationClustering"]
callables += [f"plot.{name}" for name in mmcc.plot.__all__]
write_json("members.json", {name: members(public(name)) for name in classes})
write_json("signatures.json", {name: signature(public(name)) for name in callables})
(WRITTEN / "results.pickle").write_bytes(pickle.dumps(results(), protocol=4))
