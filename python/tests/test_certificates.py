"""Exact effort, certificate= and verify."""

import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import mmcc

DATA = Path(os.environ.get("MMCC_DATA_DIR", Path(__file__).parents[3] / "shared/data"))
OTHER_CHECKER = DATA / "../proofs/check.py"
SMALL_OPTIMA = DATA / "../proofs/small-optima.jsonl"


def random_pairs(seed, vertices=16):
    return list(nx.gnp_random_graph(vertices, 0.5, seed=seed).edges)


@pytest.fixture
def proof(tmp_path):
    return tmp_path / "proof.cert"


@pytest.mark.parametrize("function", [mmcc.cluster, mmcc.lower_bound])
@pytest.mark.parametrize("effort", ["fast", "default", "exact"])
def test_a_certificate_proves_the_reported_bound(function, effort, proof):
    pairs = random_pairs(1)
    assert function(pairs, effort=effort, certificate=proof).lower_bound == mmcc.verify(
        pairs, proof
    )


def test_exact_effort_proves_the_optimum():
    assert mmcc.cluster(random_pairs(2), effort="exact").optimal


def test_an_empty_graph_has_a_certificate(proof):
    mmcc.cluster([], certificate=proof)
    assert mmcc.verify([], proof) == 0


def test_a_bound_says_how_much_of_it_is_certified(proof):
    pairs = random_pairs(1)
    bound = mmcc.lower_bound(pairs, effort="fast", lp=True, certificate=str(proof))
    assert mmcc.verify(pairs, proof) == bound.certified_bound <= bound.lower_bound
    assert mmcc.lower_bound(pairs, effort="fast").certified_bound is None


def test_a_certificate_is_written_after_an_early_stop(proof):
    graph = mmcc.read_graph(random_pairs(1, vertices=150))
    result = mmcc.cluster(
        graph, effort="exact", certificate=proof, progress=lambda report: not report.lower_bound
    )
    assert result.stopped_early
    assert mmcc.verify(graph, proof) == result.lower_bound


def test_the_program_and_the_package_check_each_other(program, path, proof):
    bound = mmcc.lower_bound(path, certificate=proof).lower_bound
    assert f"no clustering does better than {bound}\n" in program("verify", path, proof)
    program("bound", path, "--certificate", proof)
    assert mmcc.verify(path, proof) == bound


def test_a_failed_proof_is_a_value_error(proof):
    path = [(0, 1), (1, 2)]
    with pytest.raises(FileNotFoundError):
        mmcc.verify(path, proof)
    proof.write_text("mmcc-certificate 1 3 2\nh 0\nv 1\nk\nx\n")
    assert mmcc.verify(path, proof) == 1
    with pytest.raises(ValueError, match="3 vertices and 2 edges, but this one has 4 and 2"):
        mmcc.verify(path, proof, nodes=4)
    with pytest.raises(mmcc.Interrupted):
        mmcc.verify(mmcc.read_graph(path), proof, progress=lambda _: False)
    proof.write_text(proof.read_text().replace("h 0", "h 1"))
    with pytest.raises(ValueError, match=r"proof\.cert:5: the proof fails"):
        mmcc.verify(path, proof)


@pytest.mark.parametrize("function", [mmcc.cluster, mmcc.lower_bound])
def test_a_bad_path_is_refused_and_nothing_is_written(function, path):
    text = path.read_text()
    for target, message in [
        (path, "would overwrite the graph"),
        (path.parent / "no/proof", "its folder does not exist"),
        (path.parent / "proof.gz", "not written compressed"),
        (f"{path}\0", "null byte"),
    ]:
        with pytest.raises(ValueError, match=message):
            function(path, certificate=target)
    with pytest.raises(TypeError, match="certificate must be the path"):
        function(path, certificate=True)
    with pytest.raises(ValueError, match="time limit"):
        function(path, time_limit=-1, certificate=path.parent / "proof")
    assert list(path.parent.iterdir()) == [path] and path.read_text() == text


def test_only_the_default_method_has_a_certificate(edges, proof):
    with pytest.raises(ValueError, match="a certificate does not apply"):
        mmcc.cluster(edges, method="metric", certificate=proof)


@pytest.mark.skipif(not OTHER_CHECKER.exists(), reason="no checker beside MMCC_DATA_DIR")
@pytest.mark.parametrize("seed", range(4))
def test_an_independent_checker_accepts_the_proofs(seed, proof, tmp_path):
    table = tmp_path / "graph.csv"
    pairs = random_pairs(seed, vertices=14 + 2 * seed)
    np.savetxt(table, pairs, fmt="%d", delimiter=",", header="source,target", comments="")
    bound = mmcc.cluster(table, effort="exact" if seed else "fast", certificate=proof).lower_bound
    verdict = subprocess.check_output([sys.executable, OTHER_CHECKER, table, proof], text=True)
    assert verdict == f"VERIFIED: the optimum is at least {bound}\n"


@pytest.mark.skipif(not SMALL_OPTIMA.exists(), reason="no optima beside MMCC_DATA_DIR")
def test_exact_effort_proves_the_optima_that_a_sat_solver_found(proof, tmp_path):
    table = tmp_path / "graph.csv"
    for line in SMALL_OPTIMA.read_text().splitlines():
        case = json.loads(line)
        np.savetxt(
            table, case["edges"], fmt="%d", delimiter=",", header="source,target", comments=""
        )
        result = mmcc.cluster(table, effort="exact", certificate=proof)
        assert result.max_disagreement == result.lower_bound == case["optimum"]
        assert mmcc.verify(table, proof) == case["optimum"]
        subprocess.run([sys.executable, OTHER_CHECKER, table, proof], check=True)
