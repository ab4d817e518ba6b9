"""The scikit-learn estimator."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Integral
from typing import Any

import numpy as np

from ._functions import Norm, Radius, cluster
from ._run import Progress, require

require("sklearn", "sklearn")

from sklearn.base import BaseEstimator, ClusterMixin  # noqa: E402
from sklearn.utils import check_random_state  # noqa: E402
from sklearn.utils.validation import validate_data  # noqa: E402


def _seed(random_state: Any) -> int:
    if isinstance(random_state, Integral):
        if not 0 <= int(random_state) < 2**64:
            raise ValueError(f"random_state must be from 0 to 2**64 - 1; got {random_state}")
        return int(random_state)
    if not isinstance(random_state, np.random.Generator):
        random_state = check_random_state(random_state)
    return int.from_bytes(random_state.bytes(8), "little")


def _threads(n_jobs: Any) -> int:
    if not isinstance(n_jobs, Integral) or int(n_jobs) == 0:
        raise ValueError(f"n_jobs must be a whole number other than 0; got {n_jobs!r}")
    if int(n_jobs) > 0:
        return int(n_jobs)
    cores: int = require("joblib", "sklearn").cpu_count()
    return max(1, cores + 1 + int(n_jobs))


class MinMaxCorrelationClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Min-max correlation clustering of a precomputed adjacency matrix, dense or sparse.

    The parameters are most of those of mmcc.cluster, and two with scikit-learn's names:

    random_state: in place of seed, an integer or a NumPy generator. None means the seed 1.
    n_jobs: in place of threads. -1 or None means every core, and -2 all but one.

    fit sets labels_, n_clusters_, disagreements_, max_disagreement_, lower_bound_, optimal_,
    objective_ and cap_outcome_.
    """

    # Pickles of release 0.1 lack these.
    weight: str | None = "weight"
    random_state: Any = None
    n_jobs: int | None = None
    norm: Norm | None = None
    cap: float | None = None
    threshold: float | None = None
    unlisted: float | None = None
    distances: bool = False
    max_weight: float | None = None
    combine: str | None = None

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
        progress: bool | Callable[[Progress], object] = False,
        weight: str | None = "weight",
        random_state: Any = None,
        n_jobs: int | None = None,
        norm: Norm | None = None,
        cap: float | None = None,
        threshold: float | None = None,
        unlisted: float | None = None,
        distances: bool = False,
        max_weight: float | None = None,
        combine: str | None = None,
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
        self.weight = weight
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.norm = norm
        self.cap = cap
        self.threshold = threshold
        self.unlisted = unlisted
        self.distances = distances
        self.max_weight = max_weight
        self.combine = combine

    def _keywords(self) -> dict[str, Any]:
        keywords: dict[str, Any] = self.get_params(deep=False)
        if (random_state := keywords.pop("random_state")) is not None:
            if self.seed is not None:
                raise ValueError("give random_state or seed, but not both")
            seed = _seed(random_state)
            # scikit-learn's tools set it on any estimator, so it is no error where it has no use.
            method = self.method or ("best" if self.r1 is None and self.r2 is None else "metric")
            keywords["seed"] = None if method in ("metric", "lp") else seed
        if (n_jobs := keywords.pop("n_jobs")) is not None:
            if self.threads is not None:
                raise ValueError("give n_jobs or threads, but not both")
            keywords["threads"] = _threads(n_jobs)
        return keywords

    def fit(self, X: Any, y: object = None) -> MinMaxCorrelationClustering:
        """Clusters the square matrix X, such as the output of kneighbors_graph. Ignores y."""
        matrix = validate_data(self, X, accept_sparse=["csr", "csc", "coo"])
        layout: dict[str, Any] = {"format": "matrix"} if isinstance(matrix, np.ndarray) else {}
        result = cluster(matrix, **(self._keywords() | layout))
        self.labels_ = result.labels
        self.n_clusters_ = result.clusters
        self.disagreements_ = result.disagreements
        self.max_disagreement_ = result.max_disagreement
        self.lower_bound_ = result.lower_bound
        self.optimal_ = result.optimal
        self.objective_ = result.objective
        self.cap_outcome_ = result.cap_outcome
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = True
        tags.input_tags.sparse = True
        return tags


# Pickles name the public module, so that they outlive this file's name.
MinMaxCorrelationClustering.__module__ = "mmcc"
