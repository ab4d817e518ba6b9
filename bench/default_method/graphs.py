"""The groups of graphs that the benchmark runs on, found in the data folder or generated."""

import csv
import gzip
import io
import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from reproduce.program import Program

from . import families

ROOT = Path(__file__).resolve().parents[2]

_LARGE = {
    "planted-100k": ("planted", "--vertices", 100_000),
    "planted-1m": ("planted", "--vertices", 1_000_000),
    "rmat-20": ("rmat", "--scale", 20),
}


@dataclass(frozen=True)
class Graph:
    name: str
    path: Path
    best_known: int | None = None

    def edges(self) -> families.Edges:
        """Read the first two numbers of each line that starts with one, as a simple graph."""
        text = self.path.read_bytes()
        if self.path.suffix == ".gz":
            text = gzip.decompress(text)
        text = re.sub(rb"(?m)^[^0-9\n].*", b"", text).replace(b",", b" ")
        pairs = np.loadtxt(io.BytesIO(text), dtype=np.int64, usecols=(0, 1), ndmin=2)
        ids, ends = np.unique(pairs[pairs[:, 0] != pairs[:, 1]], return_inverse=True)
        low, high = np.sort(ends.reshape(-1, 2), axis=1).T
        return np.column_stack(np.divmod(np.unique(low * len(ids) + high), len(ids)))


def read_table(name: str) -> list[dict[str, str]]:
    with (ROOT / "tests/reference" / name).open(encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def _comparable(file_name: str) -> str:
    return file_name.lower().removesuffix(".gz")


def find_data(name: str) -> Path | None:
    """The file for a name in tests/reference/sources.tsv, found as the tests find it."""
    folder = Path(os.environ.get("MMCC_DATA_DIR", ROOT / "../shared/data"))
    files: dict[str, Path] = {}
    for parent, _, names in sorted(os.walk(folder, followlinks=True)):
        for each in sorted(names):
            files.setdefault(_comparable(each), Path(parent, each))
    (source,) = (row for row in read_table("sources.tsv") if row["name"] == name)
    for key in map(_comparable, source["file_names"].split()):
        if key in files:
            return files[key]
    print(f"Skipping {name}, which is not in {folder}.", file=sys.stderr)
    return None


def reference_graphs(table: str) -> list[Graph]:
    """The graphs of a table in tests/reference that are present."""
    return [
        Graph(row["name"], path, int(row["best_known"]))
        for row in read_table(table)
        if (path := find_data(row["name"]))
    ]


def _cached(file_name: str, write: Callable[[Path], object]) -> Path:
    path = ROOT / "build/bench-default" / file_name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        # An interrupted run must not leave half a graph under the final name.
        unfinished = path.with_stem("unfinished")
        write(unfinished)
        unfinished.replace(path)
    return path


def family_graphs(vertices: int) -> list[Graph]:
    def write(name: str, path: Path) -> None:
        families.write_edge_list(families.generate(name, vertices), path)

    return [
        Graph(name, _cached(f"{name}-{vertices}.txt", partial(write, name)))
        for name in families.FAMILIES
    ]


def large_graphs(program: Program) -> list[Graph]:
    return [
        Graph(name, _cached(f"{name}.gr", partial(program, "generate", *arguments, "-o")))
        for name, arguments in _LARGE.items()
    ]
