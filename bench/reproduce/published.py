"""The figures that the paper reports, kept as text so that they keep their printed digits."""

import csv
from functools import cache
from pathlib import Path

CREDIT = (
    'Sami Davies, Benjamin Moseley and Heather Newman, "Fast Combinatorial Algorithms for '
    'Min Max Correlation Clustering", ICML 2023'
)


@cache
def _rows() -> dict[str, dict[str, str]]:
    lines = Path(__file__).with_name("published.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {row["graph"]: row for row in rows}


def published(graph: str, column: str) -> str:
    """The paper's figure, or an empty string where it gives none."""
    return _rows()[graph][column]
