"""The keywords that keep weights as costs, and the records that the costs are made from."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._run import Run


@dataclass(frozen=True)
class WeightedRecords:
    """A Graph keeps these, because the library's costs can be neither pickled nor reordered."""

    ends: NDArray[np.uint32]
    weights: NDArray[np.float64]
    weighting: dict[str, Any]


def weighting_of(run: Run) -> dict[str, Any] | None:
    """None unless the call gives a threshold."""
    threshold, unlisted = run.options.get("threshold"), run.options.get("unlisted")
    distances = bool(run.options.get("distances"))
    if threshold is None:
        if unlisted is not None or distances:
            raise ValueError(f"{'distances' if distances else 'unlisted'} needs a threshold")
        return None
    for limit in ("min_weight", "max_weight"):
        if run.options.get(limit) is not None:
            raise ValueError(
                f"threshold keeps the weights and {limit} reduces them to signs; give only one"
            )
    if run.options.get("weight", "") is None:
        raise ValueError("threshold does not apply with weight=None")
    return {"threshold": threshold, "unlisted": unlisted, "distances": distances}
