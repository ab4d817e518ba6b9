"""Pictures of results. Each draws on ax, or on a new figure, and returns the axes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._results import Clustering, Evaluation, Frontier, Sweep
from ._run import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["adjacency", "disagreements", "frontier", "sweep"]

# From the Okabe-Ito palette, which colour-blind readers can tell apart.
_KEPT, _CUT, _UNLIKE, _BOUND = "#0072b2", "#d55e00", "#f0c142", "#009e73"
_MAX_CELLS = 300
_MAX_BARS = 60


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    new: Axes = require("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]
    return new


def _count_cells(result: Evaluation, cells: int) -> NDArray[np.float64]:
    """Ordered pairs in each cell: edges within clusters, cut edges and unlike cluster mates."""
    labels, count = result.labels, len(result.labels)
    order = np.lexsort((labels, -np.bincount(labels)[labels]))
    cell = np.empty(count, np.int64)
    cell[order] = np.arange(count) * cells // count
    u, v = result.graph.edges().T
    keys = (labels[u] != labels[v]) * cells**2 + cell[u] * cells + cell[v]
    halves = np.bincount(keys, minlength=2 * cells**2).reshape(2, cells, cells)
    kept, cut = halves + halves.transpose(0, 2, 1)

    # Unlike mates may be too many to list. They follow from each cluster's share of each cell.
    pieces, sizes = np.unique(labels * cells + cell, return_counts=True)
    owners, places = np.divmod(pieces, cells)
    spread = np.bincount(owners)[owners] > 1
    rows = np.unique(owners[spread], return_inverse=True)[1]
    shares = np.zeros((cells, cells))  # Each cluster that is spread crosses its own cell border.
    shares[rows, places[spread]] = sizes[spread]
    whole = np.bincount(places[~spread], sizes[~spread] ** 2, cells)
    mates = shares.T @ shares + np.diag(whole - np.bincount(cell))
    return np.stack([kept, cut, mates - kept])


def adjacency(result: Evaluation, ax: Axes | None = None) -> Axes:
    """The adjacency matrix by cluster, the largest first, with disagreements marked.

    Beyond 300 vertices a cell holds many pairs: it mixes their colours, and is darker with more.
    """
    ax = _axes(ax)
    count = len(result.labels)
    if count:
        pairs = _count_cells(result, min(count, _MAX_CELLS))
        total = pairs.sum(axis=0)[..., None]
        palette = require("matplotlib.colors", "plot").to_rgba_array([_KEPT, _CUT, _UNLIKE])
        colour = np.tensordot(pairs, palette[:, :3], (0, 0)) / np.maximum(total, 1)
        ink = np.sqrt(total / max(total.max(), 1))
        ink = np.where(total > 0, 0.15 + 0.85 * ink, 0)
        ax.imshow(np.clip(1 - ink * (1 - colour), 0, 1), extent=(0, count, count, 0))
    patch = require("matplotlib.patches", "plot").Patch
    kinds = {"Edge in a cluster": _KEPT, "Cut edge": _CUT, "Unlike mates": _UNLIKE}
    handles = [patch(color=colour, label=label) for label, colour in kinds.items()]
    ax.legend(handles=handles, loc="upper right", fontsize="small", framealpha=0.9)
    ax.set(xlabel="Vertices, by cluster")
    ax.locator_params(nbins=5, integer=True)
    return ax


def disagreements(result: Evaluation, ax: Axes | None = None) -> Axes:
    """The histogram of disagreements, with the maximum and any lower bound."""
    ax = _axes(ax)
    worst = result.max_disagreement
    width = worst // _MAX_BARS + 1
    counts = np.bincount(result.disagreements // width, minlength=1)
    ax.bar(np.arange(len(counts)) * width + (width - 1) / 2, counts, 0.9 * width, color=_KEPT)
    ax.margins(y=0.2)  # Room for the legend.
    if counts.max() > 100:  # The few worst vertices are the point, so they must show.
        ax.set_yscale("log")
        ax.set_ylim(bottom=0.5)
    else:
        ax.locator_params(axis="y", integer=True)
    ax.axvline(worst, color=_CUT, label=f"Maximum: {worst}")
    if isinstance(result, Clustering) and (bound := result.lower_bound) is not None:
        ax.axvline(bound, color=_BOUND, linestyle="--", label=f"Lower bound: {bound}")
    ax.legend(loc="upper center", fontsize="small")
    ax.set(xlabel="Disagreements", ylabel="Vertices")
    ax.locator_params(axis="x", integer=True)
    return ax


def frontier(result: Frontier, ax: Axes | None = None) -> Axes:
    """The total against the cap, as steps, since a clustering also meets every higher cap."""
    ax = _axes(ax)
    caps, totals = [p.cap for p in result.points], [p.total for p in result.points]
    ax.plot(caps, totals, "o-", drawstyle="steps-post", color=_KEPT)
    ax.set(xlabel="Cap on the worst vertex", ylabel="Total")
    return ax


def sweep(result: Sweep, ax: Axes | None = None) -> Axes:
    """The largest disagreement at each pair of radii, as a heat map with the best starred."""
    ax = _axes(ax)
    r1, r2, worst = np.array([(p.r1, p.r2, p.max_disagreement) for p in result.points]).T
    radii = np.union1d(r1, r2)
    grid = np.full((len(radii), len(radii)), np.nan)
    grid[np.searchsorted(radii, r2), np.searchsorted(radii, r1)] = worst
    half = (radii[1] - radii[0]) / 2 if len(radii) > 1 else 0.5
    low, high = radii[0] - half, radii[-1] + half
    # Poor radii can be orders of magnitude worse, and must not wash out the good ones.
    scale: dict[str, Any] = {"norm": "log"} if worst.max() > 10 * worst.min() > 0 else {}
    image = ax.imshow(grid, origin="lower", extent=(low, high, low, high), **scale)
    ax.figure.colorbar(image, ax=ax, label="Largest disagreement")
    best = result.best
    label = f"Best: {best.max_disagreement} at ({best.r1:g}, {best.r2:g})"
    ax.plot(best.r1, best.r2, "*", color="white", mec="black", ms=13, label=label)
    ax.legend(loc="lower right", fontsize="small")
    ax.set(xlabel="r1", ylabel="r2")
    return ax
