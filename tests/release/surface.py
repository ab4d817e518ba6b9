"""What is asked of a build of mmcc, both to record release 0.1 and to compare with that record."""

import dataclasses
import inspect
import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import mmcc

WRITTEN = Path(__file__).with_name("written")

# The options of each method whose labels are fixed, by the name of the file that holds them.
METHODS = {
    "metric": {"method": "metric"},
    "radii": {"r1": 0.5, "r2": "2/3"},
    "sampled": {"method": "sampled", "samples": 4, "seed": 3},
    "epsilon": {"method": "sampled", "epsilon": 0.0002},
    "lp": {"method": "lp", "gap": 0.1},
    "pivot": {"method": "pivot", "trials": 5, "seed": 2},
}

# Each command reads from written/, and puts its files in out/. A later one may read an earlier's.
COMMANDS = [
    *(
        f"cluster graph.csv -o out/{name}.csv "
        + " ".join(f"--{key} {value}" for key, value in options.items())
        for name, options in METHODS.items()
    ),
    "cluster graph.csv --method metric --output out/metric.txt --output-format lines",
    "cluster graph.csv --method pivot -o out/pivot.cmty",
    "cluster graph.csv --r1 0.6 --backend cpu --threads 3 --memory-limit 1G",
    "cluster graph.csv --start metric.txt --labels-format lines --effort fast --time-limit 600",
    "evaluate graph.csv metric.csv --top 2 --truth pivot.csv --truth-format labels",
    "evaluate graph.csv metric.txt --truth pivot.cmty",
    "evaluate graph.csv pivot.cmty --labels-format lines",
    "bound graph.csv --effort high --time-limit 600 --lp --gap 0.1",
    "sweep graph.csv --step 1/4 --max-radius 0.8 -o out/sweep.csv",
    "sweep graph.csv --step 0.3 --single --method lp --gap 0.1",
    "metric graph.csv --radius 0.45 --fractional-cost -o out/pairs.csv",
    "info graph.csv --format edge-list --header --columns target,source",
    "info pairs.csv --columns 1,2,4 --min-weight 9",
    "generate planted --vertices 30 --clique-size 6 --keep 0.9 --noise 1 --seed 4 "
    "-o out/planted.gr --truth-output out/planted-truth.csv",
    "generate rmat --scale 4 --edge-factor 3 -o out/rmat.txt",
    "generate dense --vertices 12 --cliques 3 --flips 5 -o out/dense.csv",
    "info rmat.txt --no-header",
    "evaluate planted.gr planted-truth.csv",
    "doctor",
]


def program(*arguments):
    command = [os.environ.get("MMCC_PROGRAM", "mmcc"), *arguments]
    return subprocess.check_output(command, cwd=WRITTEN, encoding="utf-8")


def report(command, out):
    """Runs one of COMMANDS with its files going to the folder out, and returns its JSON."""
    words = [word.replace("out/", f"{out}/") for word in shlex.split(command)]
    return json.loads(program(*words, "--json"))


def flags(command):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", program(*command.split(), "--help"))))


def signature(function):
    """Each parameter's name, kind and default."""
    parameters = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, repr(p.default)] for p in parameters]


def members(kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return sorted({name for name in dir(kind) if name[0] != "_"} | {f.name for f in fields})


def public(name):
    """The object that a name such as "plot.sweep" has in the package."""
    found = mmcc
    for part in name.split("."):
        found = getattr(found, part)
    return found


def results():
    """One object of every public class."""
    graph = mmcc.read_graph(WRITTEN / "graph.csv")
    matrix = mmcc.near_pairs(graph) > 0
    return {
        "graph": graph,
        "numbered_graph": mmcc.read_graph(matrix),
        "best": mmcc.cluster(graph),
        "evaluation": mmcc.evaluate(graph, [u % 4 for u in range(len(graph.nodes))]),
        "bound": mmcc.lower_bound(graph, lp=True, gap=0.1),
        "sweep": mmcc.sweep(graph, step=0.25),
        "estimator": mmcc.MinMaxCorrelationClustering(method="pivot", seed=2).fit(matrix),
        **{name: mmcc.cluster(graph, **METHODS[name]) for name in ("lp", "pivot")},
    }
