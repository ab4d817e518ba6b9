"""Draws the clustering of Les Misérables. Usage: python examples/clusters.py [PICTURE]"""

import sys
from pathlib import Path

from matplotlib.figure import Figure

import mmcc

graph = mmcc.read_graph(Path(__file__).with_name("les-miserables.csv"))
result = mmcc.cluster(graph)

figure = Figure(figsize=(11, 3.5), layout="constrained")
left, middle, right = figure.subplots(1, 3)
mmcc.plot.adjacency(result, left)
mmcc.plot.disagreements(result, middle)
mmcc.plot.sweep(mmcc.sweep(graph), right)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "clusters.png", dpi=90)
