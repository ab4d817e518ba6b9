"""Fixtures that the test files share."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import matplotlib
import numpy as np
import pytest

matplotlib.use("agg")


@pytest.fixture(scope="session")
def program() -> Callable[..., str]:
    def run(*arguments: object) -> str:
        command = [os.environ.get("MMCC_PROGRAM", "mmcc"), *map(str, arguments)]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout

    return run


@pytest.fixture
def edges() -> np.ndarray:
    """Noisy groups of shuffled ids, with repeats and self-loops."""
    random = np.random.default_rng(1)
    inside = random.integers(6, size=(120, 2)) + 6 * random.integers(7, size=(120, 1))
    return random.permutation(42)[np.vstack([inside, random.integers(42, size=(25, 2))])]


@pytest.fixture
def path(edges: np.ndarray, tmp_path: Path) -> Path:
    np.savetxt(tmp_path / "edges.txt", edges, fmt="%d")
    return tmp_path / "edges.txt"
