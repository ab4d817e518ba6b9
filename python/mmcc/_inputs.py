"""Turns each kind of graph that users hold into a Graph, by the rules for files."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from ._account import attribute_weights, dictionary_weights
from ._files import from_file
from ._graph import Graph
from ._names import is_instance, look_up
from ._records import (
    ABOUT_WEIGHTS,
    USUAL_WEIGHT,
    allow,
    from_named,
    from_records,
    in_given_order,
    names_a_weight,
    refuse_named_weight,
    weight_keyword,
)
from ._run import Run
from ._tables import from_array, from_frame, from_sparse
from ._weighting import weighting_of


def to_graph(source: Any, run: Run) -> Graph:
    if isinstance(weight_keyword(run), bool):
        raise TypeError("weight must be the name of an attribute or a column, or None")
    for key in ABOUT_WEIGHTS:
        if weight_keyword(run) is None and run.options.get(key) is not None:
            raise ValueError(f"{key} does not apply with weight=None")
    weighting = weighting_of(run)
    if isinstance(source, str | bytes | os.PathLike):
        return from_file(source, run)
    if is_instance(source, "pandas", "DataFrame"):
        allow(run, "a DataFrame", "format", "columns", *ABOUT_WEIGHTS)
        return from_frame(source, run)
    if isinstance(source, Graph):
        allow(run, "a graph that is already read")
        if weight_keyword(run) != USUAL_WEIGHT:
            raise ValueError("weight does not apply to a graph that is already read")
        if weighting:
            raise ValueError(
                "threshold does not apply to a graph that is already read; give it to read_graph"
            )
        return in_given_order(source, run)
    if isinstance(source, np.ndarray):
        allow(run, "an array", "format", *ABOUT_WEIGHTS)
        return from_array(np.asarray(source), run)
    kind = type(source).__name__
    allow(run, f"a {kind}", *ABOUT_WEIGHTS)
    if is_instance(source, "networkx", "Graph"):
        return _from_networkx(source, run)
    if is_instance(source, "igraph", "Graph"):
        return _from_igraph(source, run)
    if any(is_instance(source, "scipy.sparse", name) for name in ("sparray", "spmatrix")):
        return from_sparse(source, run)
    if isinstance(source, Iterable) and not isinstance(source, Mapping):
        return _from_pairs(list(source), run)
    raise TypeError(f"expected a graph, a matrix, a table, a list of pairs or a path; got {kind}")


def to_unweighted_graph(source: Any, run: Run, function: str) -> Graph:
    if weighting_of(run) or (isinstance(source, Graph) and source._costs):
        raise ValueError(
            f"{function} is defined only without weights, so the graph cannot have a threshold"
        )
    return to_graph(source, run)


def _from_networkx(graph: Any, run: Run) -> Graph:
    nodes = list(graph)
    records = list(graph.edges(data=True))
    ends = look_up(chain.from_iterable(map(itemgetter(0, 1), records)), nodes)
    weights = dictionary_weights(list(map(itemgetter(2), records)), run)
    return from_records(nodes, ends, weights, run)


def _igraph_nodes(graph: Any, run: Run) -> Sequence[Any]:
    if graph.is_named():
        names: list[Any] = graph.vs["name"]
        if len(set(names) - {None}) == len(names):
            return names
        fault = (
            "is missing" if None in names else f"{Counter(names).most_common(1)[0][0]!r} repeats"
        )
        run.warnings.append(f"a vertex's name {fault}, so the nodes are the ids 0 to n - 1")
    return range(graph.vcount())


def _from_igraph(graph: Any, run: Run) -> Graph:
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32)
    attributes = {weight_keyword(run): [None] * graph.ecount()}
    attributes |= {name: graph.es[name] for name in graph.edge_attributes()}
    return from_records(_igraph_nodes(graph, run), ends, attribute_weights(attributes, run), run)


def _from_pairs(records: list[Any], run: Run) -> Graph:
    kinds = set(map(type, records))
    if not all(issubclass(kind, tuple | list | np.ndarray) for kind in kinds):
        raise TypeError("each edge must be a tuple (u, v) or (u, v, weight)")
    lengths = set(map(len, records))
    if not lengths <= {2, 3}:
        raise ValueError("each edge must be (u, v) or (u, v, weight); give a matrix as an array")
    if lengths == {3} and len(records) == 3 and kinds == {list}:
        raise ValueError("three lists of three are ambiguous: give edges as tuples, or an array")
    if names_a_weight(run) and not all(isinstance(r[-1], dict) for r in records if len(r) == 3):
        refuse_named_weight(run, "edges whose third value is not a dict of attributes")
    weights = None
    if 3 in lengths or names_a_weight(run):
        thirds = [record[2] if len(record) == 3 else None for record in records]
        if any(isinstance(third, dict) for third in thirds):
            entries = [w if isinstance(w, dict) else {USUAL_WEIGHT: w} for w in thirds]
            weights = dictionary_weights(entries, run)
        else:
            weights = attribute_weights({USUAL_WEIGHT: thirds}, run)
    return from_named(list(chain.from_iterable(map(itemgetter(0, 1), records))), weights, run)
