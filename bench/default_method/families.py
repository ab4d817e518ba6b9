"""Seeded families of graphs, each of any size."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from pathlib import Path

import igraph
import numpy as np
from numpy.typing import NDArray

Edges = NDArray[np.int64]


def _triangular_mesh(vertices: int) -> igraph.Graph:
    side = round(math.sqrt(vertices))
    return igraph.Graph.Triangular_Lattice([side, side])


def _cubic_lattice(vertices: int) -> igraph.Graph:
    return igraph.Graph.Lattice([round(vertices ** (1 / 3))] * 3, circular=False)


def _hexagonal_lattice(vertices: int) -> igraph.Graph:
    # A patch of side by side hexagons has 2 (side + 1)^2 - 2 corners.
    side = round(math.sqrt(vertices / 2)) - 1
    return igraph.Graph.Hexagonal_Lattice([side, side])


def _small_world(vertices: int) -> igraph.Graph:
    return igraph.Graph.Watts_Strogatz(dim=1, size=vertices, nei=5, p=0.1)


def _preferential_attachment(vertices: int) -> igraph.Graph:
    return igraph.Graph.Barabasi(vertices, m=5)


def _random_bipartite(vertices: int) -> igraph.Graph:
    return igraph.Graph.Random_Bipartite(vertices // 2, vertices - vertices // 2, m=5 * vertices)


def _overlapping_groups(vertices: int) -> igraph.Graph:
    """Put each vertex in two groups of 12, and join four in five of the pairs in a group."""
    size = 12
    generator = np.random.default_rng(random.getrandbits(64))
    first, second = np.triu_indices(size, 1)
    groups = np.concatenate(
        [generator.permutation(vertices)[vertices % size :].reshape(-1, size) for _ in range(2)]
    )
    pairs = np.column_stack([groups[:, first].ravel(), groups[:, second].ravel()])
    return igraph.Graph(vertices, pairs[generator.random(len(pairs)) < 0.8])


def _random_regular(vertices: int) -> igraph.Graph:
    return igraph.Graph.K_Regular(vertices, 10)


FAMILIES: dict[str, Callable[[int], igraph.Graph]] = {
    "triangular-mesh": _triangular_mesh,
    "cubic-lattice": _cubic_lattice,
    "hexagonal-lattice": _hexagonal_lattice,
    "small-world": _small_world,
    "preferential-attachment": _preferential_attachment,
    "random-bipartite": _random_bipartite,
    "overlapping-groups": _overlapping_groups,
    "random-regular": _random_regular,
}

WITH_HUBS = frozenset({"preferential-attachment"})


def generate(family: str, vertices: int, seed: int = 1) -> Edges:
    """Return the edges of a simple graph on about `vertices` vertices, numbered from 0.

    No vertex is isolated, so an edge list holds the whole graph. The ids are shuffled, so that
    no method gains from the order in which a generator numbers a lattice.
    """
    random.seed(seed)  # igraph draws from Python's generator.
    graph = FAMILIES[family](vertices).simplify()
    graph.delete_vertices(graph.vs.select(_degree=0))
    ids = np.random.default_rng(seed).permutation(graph.vcount())
    edges: Edges = np.sort(ids[np.array(graph.get_edgelist())], axis=1)
    return edges[np.lexsort((edges[:, 1], edges[:, 0]))]


def write_edge_list(edges: Edges, path: Path) -> None:
    path.write_text("".join(f"{u} {v}\n" for u, v in edges.tolist()))
