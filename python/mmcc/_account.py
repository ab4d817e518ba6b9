"""Hands the columns and attributes that are not used to the library, which judges them."""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._names import is_missing
from ._records import (
    USUAL_WEIGHT,
    Weights,
    names_a_weight,
    read_options,
    to_weights,
    weight_keyword,
)
from ._run import Run

# Enough to tell words for signs from other text.
SAMPLED_TEXTS = 1000


def _is_numeric(values: Sequence[Any]) -> bool:
    kinds = set(map(type, values)) - {type(None)}
    return bool(kinds) and bool not in kinds and all(issubclass(kind, Real) for kind in kinds)


def _numbers_or_texts(values: Any) -> NDArray[np.float64] | list[str]:
    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
        return np.ascontiguousarray(values, np.float64)
    if isinstance(values, np.ndarray) and values.dtype.kind not in "bOU":
        return []
    if _is_numeric(values):
        return np.array([np.nan if value is None else value for value in values], np.float64)
    scalars = (value for value in values if isinstance(value, str | Real | np.bool_))
    distinct = list(dict.fromkeys(scalars))[:SAMPLED_TEXTS]
    return [ascii(value).strip("'") if isinstance(value, str) else str(value) for value in distinct]


def review_unused(
    unused: Mapping[Any, Any], weights: Weights | None, is_table: bool, run: Run
) -> None:
    """unused maps each name to one value for each record. Raises ValueError, or adds warnings."""
    if "weight" in run.options or not unused:
        return
    positive = None if weights is None else to_weights(weights.values) > 0
    parts = []
    for name, values in unused.items():
        if positive is not None and not positive.all():
            kept = np.flatnonzero(positive)
            values = values[kept] if isinstance(values, np.ndarray) else [values[i] for i in kept]
        parts.append((str(name), _numbers_or_texts(values)))
    title = "" if weights is None else weights.title
    _core.review_unused(parts, is_table, title, read_options(run), run.native)


def attribute_weights(attributes: Mapping[Hashable, Sequence[Any]], run: Run) -> Weights | None:
    """attributes maps each name to one value, or None, for each edge. None counts as 1."""
    present = {
        name: values
        for name, values in attributes.items()
        if any(value is not None for value in values)
    }
    name = weight_keyword(run)
    if name is None:
        return None
    if names_a_weight(run) and name not in present and any(map(len, attributes.values())):
        raise ValueError(f"no edge has the attribute {name!r} given in weight")
    if "weight" not in run.options and USUAL_WEIGHT not in present:
        numeric = [
            key
            for key, values in present.items()
            if _core.find_weight([str(key)]) is not None
            and _is_numeric(values)
            and not any(value is not None and is_missing(value) for value in values)
        ]
        if (usual := _core.find_weight(list(map(str, numeric)))) is not None:
            name = numeric[usual]
    weights = None
    if name in present:
        weights = Weights([1 if value is None else value for value in present.pop(name)], str(name))
    review_unused(present, weights, False, run)
    return weights


def dictionary_weights(dictionaries: Sequence[Mapping[Any, Any]], run: Run) -> Weights | None:
    """The same, from one dict of attributes for each edge."""
    wanted = [weight_keyword(run)]
    if "weight" not in run.options:
        wanted += sorted(set().union(*dictionaries), key=str)
    columns = {name: [entry.get(name) for entry in dictionaries] for name in dict.fromkeys(wanted)}
    return attribute_weights(columns, run)
