"""The estimator follows scikit-learn's habits."""

import pickle

import numpy as np
import pytest
from joblib import cpu_count
from sklearn.base import clone
from sklearn.datasets import make_blobs
from sklearn.neighbors import kneighbors_graph

import mmcc
from mmcc import MinMaxCorrelationClustering

MATRIX = kneighbors_graph(make_blobs(45, random_state=1)[0], 8)


def test_the_estimator_survives_clone_and_pickle():
    model = clone(MinMaxCorrelationClustering(effort="fast", seed=3))
    expected = mmcc.cluster(MATRIX, effort="fast", seed=3).labels
    assert np.array_equal(model.fit_predict(MATRIX), expected)
    assert np.array_equal(pickle.loads(pickle.dumps(model)).labels_, expected)
    assert np.array_equal(model.fit_predict(MATRIX.toarray()), expected)
    assert model.fit(np.ones((2, 2))).n_clusters_ == 1
    with pytest.raises(ValueError, match="must be square"):
        model.fit(np.ones((5, 2)))


def pivot_labels(**parameters):
    model = clone(MinMaxCorrelationClustering(method="pivot", **parameters))
    return model.fit_predict(MATRIX).tolist()


def test_random_state_is_the_seed():
    assert pivot_labels(random_state=7) == pivot_labels(seed=7) != pivot_labels()
    assert pivot_labels(random_state=0) == pivot_labels(seed=0) != pivot_labels()
    for make in (np.random.RandomState, np.random.default_rng):
        assert pivot_labels(random_state=make(3)) == pivot_labels(random_state=make(3))
        assert pivot_labels(random_state=make(3)) != pivot_labels(random_state=make(4))


@pytest.mark.parametrize("options", [{"method": "metric"}, {"r1": 0}, {"method": "lp", "gap": 1}])
def test_random_state_is_harmless_where_nothing_is_random(options):
    labels = MinMaxCorrelationClustering(random_state=5, **options).fit_predict(MATRIX)
    assert np.array_equal(labels, mmcc.cluster(MATRIX, **options).labels)


def test_n_jobs_sets_the_threads(monkeypatch):
    threads = []

    def watched(matrix, **keywords):
        threads.append(keywords["threads"])
        return mmcc.cluster(matrix, **keywords)

    monkeypatch.setattr(mmcc._estimator, "cluster", watched)
    for n_jobs in (None, 3, -1, -2, -10_000):
        pivot_labels(n_jobs=n_jobs)
    assert threads == [None, 3, cpu_count(), max(1, cpu_count() - 1), 1]


def test_weights_can_be_ignored():
    labels = MinMaxCorrelationClustering(method="pivot", weight=None).fit_predict(-MATRIX)
    assert labels.tolist() == pivot_labels()


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"random_state": 1, "seed": 1}, "random_state or seed"),
        ({"random_state": -1}, "random_state must be"),
        ({"n_jobs": 1, "threads": 1}, "n_jobs or threads"),
        ({"n_jobs": 0}, "n_jobs must be"),
        ({"n_jobs": 1.5}, "n_jobs must be"),
    ],
)
def test_bad_parameters_are_named(parameters, message):
    with pytest.raises(ValueError, match=message):
        pivot_labels(**parameters)
