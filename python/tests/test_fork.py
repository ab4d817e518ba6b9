"""A forked process can use mmcc, whatever threads its parent has used or is using."""

import multiprocessing
import pickle
import threading

import numpy as np
import pytest

import mmcc

# Python warns of any fork in a process that has threads.
pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")

EDGES = np.random.default_rng(1).integers(20_000, size=(100_000, 2))  # Enough for several tasks.
HUNG_AFTER_SECONDS = 120


def labels_of(graph, threads):
    return mmcc.cluster(graph, method="metric", threads=threads).labels.tolist()


def labels_of_pickle(data):
    return labels_of(pickle.loads(data), threads=1)


def in_a_forked_worker(function, *arguments):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply_async(function, arguments).get(HUNG_AFTER_SECONDS)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_a_worker_runs_after_its_parent_has_used_threads(threads):
    expected = labels_of(EDGES, threads=3)
    assert in_a_forked_worker(labels_of, EDGES, threads) == expected
    assert labels_of(EDGES, threads=3) == expected


def test_a_worker_with_one_thread_unpickles_a_graph():
    graph = mmcc.read_graph(EDGES, threads=3)
    assert in_a_forked_worker(labels_of_pickle, pickle.dumps(graph)) == labels_of(graph, threads=3)


def test_a_worker_is_forked_while_another_thread_is_in_the_library():
    graph = mmcc.read_graph(EDGES)
    expected = labels_of(graph, threads=3)
    done = threading.Event()

    def keep_busy():
        while not done.is_set():
            labels_of(graph, threads=3)

    thread = threading.Thread(target=keep_busy)
    thread.start()
    try:
        for _ in range(5):
            assert in_a_forked_worker(labels_of, graph, 3) == expected
    finally:
        done.set()
        thread.join()
