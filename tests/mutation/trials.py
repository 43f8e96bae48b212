"""Runs collected tests in forked children, so that nothing is imported twice or left changed."""

import os
import pickle
import resource
import signal
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import pytest
from _pytest.runner import runtestprotocol
from mutation.mutants import Module, Mutant

_MEMORY_BYTES = 4 * 2**30
_PATIENCE = 5
"""A mutant hangs if a test takes this many times its usual CPU time, plus `_GRACE_SECONDS`."""
_GRACE_SECONDS = 2
_BLOCKED_SECONDS = 300


@dataclass(frozen=True)
class Test:
    __test__ = False

    item: pytest.Item
    seconds: float
    reached: set[tuple[str, int]]


def _in_child(work: Callable[[], Iterator[object]]) -> list:
    """All that `work` yields before it ends or is killed."""
    with tempfile.TemporaryFile() as channel:
        child = os.fork()
        if child == 0:
            try:
                # Without its guard, a limit on size would let a test exhaust the machine.
                resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))
                resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
                for message in work():
                    pickle.dump(message, channel)
                    channel.flush()
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        channel.seek(0)
        messages = []
        while channel.peek(1):
            messages.append(pickle.load(channel))
        return messages


def _passes(item: pytest.Item) -> bool:
    signal.alarm(_BLOCKED_SECONDS)
    return not any(report.failed for report in runtestprotocol(item, log=False))


def survey(items: Sequence[pytest.Item], mutants: dict[Module, list[Mutant]]) -> list[Test]:
    """Runs each test on the true code, for its cost and the mutated statements that it reaches."""

    def work():
        reached = set()
        for module, own in mutants.items():
            module.record_lines({mutant.line for mutant in own}, reached)
        for item in items:
            reached.clear()
            start = time.process_time()
            yield _passes(item), time.process_time() - start, reached

    rows = _in_child(work)
    if len(rows) < len(items):
        pytest.exit(f"{items[len(rows)].nodeid} crashes without any mutant", 2)
    if failures := [item.nodeid for item, row in zip(items, rows, strict=True) if not row[0]]:
        pytest.exit(f"these tests fail without any mutant: {failures}", 2)
    return [Test(item, *row[1:]) for item, row in zip(items, rows, strict=True)]


def find_killer(module: Module, mutant: Mutant, tests: Sequence[Test]) -> tuple[Test, str] | None:
    """The first test that the mutant fails, and whether it failed or never ended."""

    def work():
        module.install(mutant)
        yield True
        for test in tests:
            # The timer's default action ends the process, even inside compiled code.
            signal.setitimer(signal.ITIMER_PROF, _PATIENCE * test.seconds + _GRACE_SECONDS)
            passed = _passes(test.item)
            yield passed
            if not passed:
                return

    outcomes = _in_child(work)
    if not outcomes:
        pytest.exit(f"this mutant cannot be installed: {mutant.key}", 2)
    passed = sum(outcomes[1:])
    if passed == len(tests):
        return None
    return tests[passed], "stopped" if outcomes[-1] else "failed"
