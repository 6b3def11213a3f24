"""One export cannot change the next."""

import os
import subprocess
import sys
from itertools import pairwise, permutations

import pytest

import frcore

TARGETS = ("madgraph", "calchep", "feynarts", "sherpa")
# Every target comes directly after every other.
ORDER = [TARGETS[k] for k in (0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3, 0)]


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def export_alone(target, folder, seed):
    command = [sys.executable, "-m", "frcore", "export", target, "SM", "-L", "LSM", "-o", folder / "model"]
    subprocess.run(command, check=True, capture_output=True, env={**os.environ, "PYTHONHASHSEED": seed})
    return files(folder)


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    return {target: export_alone(target, tmp_path_factory.mktemp(target), "11") for target in TARGETS}


@pytest.mark.parametrize("target", TARGETS)
def test_the_hash_seed_does_not_matter(alone, target, tmp_path):
    assert alone[target]
    assert export_alone(target, tmp_path, "4242") == alone[target]


def test_exports_in_one_process_equal_each_alone(alone, tmp_path):
    assert set(pairwise(ORDER)) == set(permutations(TARGETS, 2))
    other = frcore.Session()
    other.load("QCD")
    other.export("madgraph", "LQCD", tmp_path / "qcd")
    session = frcore.Session()
    session.load("SM")
    for k, target in enumerate(ORDER):
        session.export(target, "LSM", tmp_path / str(k) / "model")
        assert files(tmp_path / str(k)) == alone[target], ORDER[: k + 1]
