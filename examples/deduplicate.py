"""De-duplicates made-up customer records, and compares four ways to cluster the matches."""

import random
import string

import igraph
from scipy.sparse.csgraph import connected_components
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.metrics import adjusted_rand_score

import mmcc


def make_records(people: int) -> tuple[list[str], list[int]]:
    """Each person is entered 1 to 20 times, with typing errors and missing fields."""

    def words(count: int) -> list[str]:
        return ["".join(random.choices(string.ascii_lowercase, k=7)) for _ in range(count)]

    def mistype(text: str) -> str:
        return "".join(
            random.choice(string.ascii_lowercase) if random.random() < 0.03 else letter
            for letter in text
        )

    pools = words(40), words(60), words(60), words(15)  # First name, surname, street and town.
    records, owners = [], []
    for person in range(people):
        fields = [random.choice(pool) for pool in pools]
        for _ in range(random.randint(1, 20)):
            records.append(mistype(" ".join(f for f in fields if random.random() > 0.1)))
            owners.append(person)
    return records, owners


random.seed(1)  # igraph draws from the same generator.
records, owners = make_records(300)
vectors = TfidfVectorizer(analyzer="char_wb", ngram_range=(3, 3)).fit_transform(records)
similarity = vectors @ vectors.T

print("| Threshold | Method | Worst record | Pairs in disagreement | Clusters | ARI |")
print("|---|---|---|---|---|---|")
for threshold in (0.4, 0.5, 0.7):
    graph = mmcc.read_graph(similarity, min_weight=threshold)
    network = igraph.Graph(len(records), graph.edges())
    result = mmcc.cluster(graph)
    for method, labels in {
        f"mmcc (lower bound {result.lower_bound})": result,
        "Leiden, CPM at 0.5": network.community_leiden("CPM", resolution=0.5, n_iterations=10),
        "Leiden, modularity": network.community_leiden("modularity", n_iterations=10),
        "Connected components": connected_components(similarity >= threshold)[1],
    }.items():
        score = mmcc.evaluate(graph, labels)
        print(
            f"| {threshold} | {method} | {score.max_disagreement} | {score.total_disagreement:,} "
            f"| {score.clusters} | {adjusted_rand_score(owners, score.labels):.2f} |"
        )
