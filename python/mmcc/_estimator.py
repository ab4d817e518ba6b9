"""The scikit-learn estimator."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._functions import Radius, cluster
from ._run import require

require("sklearn", "sklearn")

from sklearn.base import BaseEstimator, ClusterMixin  # noqa: E402
from sklearn.utils.validation import validate_data  # noqa: E402


class MinMaxCorrelationClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Min-max correlation clustering of a precomputed adjacency matrix, dense or sparse.

    The parameters are those of mmcc.cluster. fit sets labels_, n_clusters_, disagreements_,
    max_disagreement_, lower_bound_ and optimal_.
    """

    def __init__(
        self,
        *,
        method: str | None = None,
        r1: Radius | None = None,
        r2: Radius | None = None,
        effort: str | None = None,
        time_limit: float | None = None,
        seed: int | None = None,
        samples: int | None = None,
        epsilon: float | None = None,
        gap: float | None = None,
        trials: int | None = None,
        min_weight: float | None = None,
        threads: int | None = None,
        backend: str = "auto",
        memory_limit: int | str | None = None,
        progress: bool = False,
    ) -> None:
        self.method = method
        self.r1 = r1
        self.r2 = r2
        self.effort = effort
        self.time_limit = time_limit
        self.seed = seed
        self.samples = samples
        self.epsilon = epsilon
        self.gap = gap
        self.trials = trials
        self.min_weight = min_weight
        self.threads = threads
        self.backend = backend
        self.memory_limit = memory_limit
        self.progress = progress

    def fit(self, X: Any, y: object = None) -> MinMaxCorrelationClustering:
        """Clusters the square matrix X, such as the output of kneighbors_graph. Ignores y."""
        matrix = validate_data(self, X, accept_sparse=["csr", "csc", "coo"])
        layout = {"format": "matrix"} if isinstance(matrix, np.ndarray) else {}
        result = cluster(matrix, **(self.get_params() | layout))
        self.labels_ = result.labels
        self.n_clusters_ = result.clusters
        self.disagreements_ = result.disagreements
        self.max_disagreement_ = result.max_disagreement
        self.lower_bound_ = result.lower_bound
        self.optimal_ = result.optimal
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = True
        tags.input_tags.sparse = True
        return tags


# Pickles name the public module, so that they outlive this file's name.
MinMaxCorrelationClustering.__module__ = "mmcc"
