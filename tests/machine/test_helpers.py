"""Helpers start only for long work, and their loss costs only time."""

import multiprocessing
import os
import time

import pytest
from product.processes import wait_until
from product.references import ROOT

from ziglin_rigorous import InputError, verify
from ziglin_rigorous.executors import helpers as module
from ziglin_rigorous.executors.helpers import helpers


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(module, "LEAST_SECONDS", 1e-9)


def test_short_work_starts_no_process(monkeypatch):
    monkeypatch.setattr(module, "LEAST_SECONDS", 1e9)
    monkeypatch.setattr(module, "_LONG_SECONDS", 1e3)
    with helpers(2) as own:
        assert list(own.share(abs, abs, range(-9, 0))) == list(range(9, 0, -1))
        assert not multiprocessing.active_children()


def test_outcomes_come_in_order_from_both_processes(eager, tmp_path):
    def here(task):
        while task > 5 and not (tmp_path / "started").exists():
            time.sleep(0.05)
        time.sleep(0.02)
        return task, os.getpid()

    def elsewhere(task):
        (tmp_path / "started").touch()
        return task, os.getpid()

    with helpers(2) as own:
        tasks, processes = zip(*own.share(here, elsewhere, range(60)), strict=True)
    assert tasks == tuple(range(60)) and len(set(processes)) == 2


def test_a_helper_starts_during_a_long_first_task(tmp_path):
    def here(task):
        assert task or wait_until((tmp_path / "started").exists)
        return task

    with helpers(2) as own:
        outcomes = own.share(here, lambda task: (tmp_path / "started").touch() or task, [0, 1])
        assert list(outcomes) == [0, 1]


@pytest.mark.parametrize(
    "fault", [lambda _: os._exit(1), lambda _: 1 / 0, lambda _: time.sleep(999)]
)
def test_the_work_of_a_failing_helper_is_done_here(eager, fault):
    with helpers(2) as own:
        outcomes = own.share(lambda k: time.sleep(0.05) or k, fault, range(30))
        assert list(outcomes) == list(range(30))


def test_a_machine_without_processes_works_alone(eager, monkeypatch):
    def refuse(*_, **__):
        raise OSError("no semaphores")

    monkeypatch.setattr(module, "local_processes", refuse)
    with helpers(2) as own:
        assert list(own.share(abs, abs, range(9))) == list(range(9))


def test_verify_prints_the_same_with_helpers(eager):
    path = ROOT / "proofs" / "lorenz-chaos.json"
    assert verify(path, jobs=2).to_json() == verify(path, jobs=1).to_json()
    with pytest.raises(InputError, match="jobs"):
        verify(path, jobs=0)
