"""Clusters the similarities of records under several objectives, and scores each against the truth.

Usage: python deduplicate.py EDGES TRUTH THRESHOLD

EDGES has the columns source, target and similarity. TRUTH has the columns vertex and cluster, and
lists every record, even those with no edge.
"""

import argparse

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from sklearn.metrics import pair_confusion_matrix

import mmcc


def pairwise_f1(truth: pd.Series, labels: np.ndarray) -> float:
    """The harmonic mean of precision and recall, over the pairs that are put together."""
    (_, false), (missed, found) = pair_confusion_matrix(truth, labels)
    return 2 * found / max(2 * found + false + missed, 1)


def components(graph: mmcc.Graph) -> np.ndarray:
    u, v = graph.edges().T
    matches = coo_array((np.ones(len(u)), (u, v)), shape=(len(graph.nodes),) * 2)
    return connected_components(matches, directed=False)[1]


parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
parser.add_argument("edges")
parser.add_argument("truth")
parser.add_argument("threshold", type=float)
arguments = parser.parse_args()

truth = pd.read_csv(arguments.truth, dtype=str, keep_default_na=False)
graph = mmcc.read_graph(arguments.edges, nodes=truth["vertex"], threshold=arguments.threshold)

fairest = mmcc.cluster(graph)
results = {
    "Norm 1": mmcc.cluster(graph, norm=1),
    "Norm 2": mmcc.cluster(graph, norm=2),
    "Maximum": fairest,
    "Connected components": mmcc.evaluate(graph, components(graph)),
}
# Halfway between the least maximum and the worst record that norm 1 leaves.
cap = (fairest.objective.worst + results["Norm 1"].objective.worst) / 2
results[f"Norm 1, cap {cap:.2f}"] = mmcc.cluster(graph, norm=1, cap=cap)

print("| Method | Total cost | Worst record | F1 |")
print("|---|---:|---:|---:|")
for method, result in results.items():
    cost, f1 = result.objective, pairwise_f1(truth["cluster"], result.labels)
    print(f"| {method} | {cost.total:,.2f} | {cost.worst:,.2f} | {f1:.3f} |")
