"""The pictures show the result's own numbers."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import mmcc


@pytest.mark.parametrize("cells", [1, 5, 17, 42])
def test_cells_count_every_pair(edges, cells):
    result = mmcc.cluster(edges, method="pivot")
    labels, count = result.labels, len(result.labels)
    cell = np.argsort(np.lexsort((labels, -np.bincount(labels)[labels]))) * cells // count
    linked = set(map(frozenset, result.graph.edges().tolist()))
    expected = np.zeros((3, cells, cells))
    for u, v in np.argwhere(~np.eye(count, dtype=bool)):
        edge, together = {u, v} in linked, labels[u] == labels[v]
        expected[:, cell[u], cell[v]] += edge and together, edge > together, together > edge
    assert np.array_equal(mmcc.plot._count_cells(result, cells), expected)


def test_each_picture_draws_on_the_given_axes(edges):
    result, sweep = mmcc.cluster(edges), mmcc.sweep(edges)
    left, middle, right = Figure().subplots(1, 3)
    assert mmcc.plot.adjacency(result, left) is left
    mmcc.plot.disagreements(result, ax=middle)
    assert sum(bar.get_height() for bar in middle.patches) == len(result.nodes)
    marks = [line.get_xdata()[0] for line in middle.lines]
    assert marks == [result.max_disagreement, result.lower_bound]
    assert mmcc.plot.sweep(sweep, right).images[0].get_array().min() == sweep.best.max_disagreement


def test_an_empty_graph_can_be_drawn():
    assert not mmcc.plot.adjacency(mmcc.cluster([])).images
    assert len(mmcc.plot.disagreements(mmcc.cluster([])).lines) == 2
    assert mmcc.plot.sweep(mmcc.sweep([], max_radius=0)).images
