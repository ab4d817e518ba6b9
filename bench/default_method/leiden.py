"""igraph's Leiden as a yardstick, and a count of disagreements that owes nothing to mmcc."""

import random
import time
from dataclasses import dataclass

import igraph
import numpy as np
from numpy.typing import NDArray

from .families import Edges


@dataclass(frozen=True)
class Leiden:
    maximum: int
    total: int
    seconds: float


def disagreements(edges: Edges, labels: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each vertex of a simple graph: neighbours outside its cluster plus strangers inside."""
    together = labels[edges[:, 0]] == labels[edges[:, 1]]
    outside = np.bincount(edges[~together].ravel(), minlength=len(labels))
    inside = np.bincount(edges[together].ravel(), minlength=len(labels))
    counts: NDArray[np.int64] = outside + np.bincount(labels)[labels] - 1 - inside
    return counts


def run_leiden(edges: Edges, seed: int = 1) -> Leiden:
    """Run two iterations, as igraph does by default. CPM at resolution 0.5 minimises the total.

    The time is CPU time, and leaves out building the graph and counting the disagreements.
    """
    graph = igraph.Graph(int(edges.max()) + 1, edges)
    random.seed(seed)  # igraph draws from Python's generator.
    start = time.process_time()
    found = graph.community_leiden(objective_function="CPM", resolution=0.5)
    seconds = time.process_time() - start
    counts = disagreements(edges, np.array(found.membership))
    return Leiden(int(counts.max()), int(counts.sum()) // 2, seconds)
