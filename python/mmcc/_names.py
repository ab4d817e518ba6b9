"""Numbers vertex names and cluster labels by first appearance, as the file readers do."""

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.uint32]


def is_instance(value: object, module: str, name: str) -> bool:
    """Imports nothing: whoever holds such a value has loaded its module."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def look_up(names: Iterable[Any], order: Iterable[Any]) -> Numbers:
    position = {name: index for index, name in enumerate(order)}
    return np.fromiter(map(position.__getitem__, names), np.uint32)


def is_missing(value: Any) -> bool:
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def number(values: NDArray[Any] | list[Any], what: str) -> tuple[Numbers, list[Any]]:
    """Returns each value's number, and the distinct values in that order."""
    if isinstance(values, list) or values.dtype.kind == "O":
        distinct = list(dict.fromkeys(values))
        if any(map(is_missing, distinct)):
            raise ValueError(f"a {what} is missing (None or NaN)")
        return look_up(values, distinct), distinct
    if (values != values).any():
        raise ValueError(f"a {what} is missing (NaN)")
    size = values.size
    if size and values.dtype.kind in "iu" and values.min() >= 0 and values.max() <= 4 * size:
        # Small ids index a table, which saves sorting them all.
        slots = values
        first = np.full(int(values.max()) + 1, size)
        np.minimum.at(first, slots, np.arange(size))
    else:
        _, first, slots = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(first)
    ranks = np.empty(len(order), np.uint32)
    ranks[order] = np.arange(len(order))
    return ranks[slots], values[first[order[: np.count_nonzero(first < size)]]].tolist()
