"""Any number of processes gives the same result."""

import os

import pytest

from frcore import FrcoreError, Report, Session
from frcore.algebra import parallel, substitute
from frcore.rules import feynman

OPERATORS = """LSM + gw^3 Eps[i, j, k] FS[Wi, mu, nu, i] Dual[FS][Wi, nu, rho, j] FS[Wi, rho, mu, k] +
  gw^2 Phibar[i] DC[Phi[i], mu] QLbar.Ga[mu].QL + gw^2 LLbar.Ga[mu].LL QLbar.Ga[mu].QL"""


@pytest.fixture
def forks(monkeypatch):
    monkeypatch.setattr(substitute, "_WORTH_FORKING", 0)
    monkeypatch.setattr(feynman, "_WORTH_FORKING", 0)
    started, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: started.append(1) or fork())
    return started


def test_the_files_are_the_same_for_any_number_of_jobs(tmp_path, forks):
    exports = []
    for jobs in (1, 2, 3):
        session = Session(Report(), jobs=jobs)
        session.load("SM")
        files = session.export("madgraph", OPERATORS, tmp_path / str(jobs) / "ufo")
        exports.append({file.name: file.read_bytes() for file in files})
        assert bool(forks) == (jobs > 1)
    assert exports[0] == exports[1] == exports[2]


def test_workers_do_the_other_shares():
    processes = parallel.forked_map(lambda _: os.getpid(), [0, 1, 2], ())
    assert processes[0] == os.getpid()
    assert len(set(processes)) == 3


def test_an_error_in_a_worker_is_raised_here():
    def work(share):
        if share:
            raise FrcoreError("a bad term")

    with pytest.raises(FrcoreError, match="a bad term"):
        parallel.forked_map(work, [0, 1], ())


def test_a_share_that_warns_is_done_again_here():
    report = Report()
    parallel.forked_map(lambda share: share and report.warn("a slip"), [0, 1], (), lambda: report.count)
    assert [warning.message for warning in report.warnings] == ["a slip"]
