"""Covers a range of a parameter by pieces that halve until they can be proved."""

from __future__ import annotations

import heapq
import itertools
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..certificate.pieces import Piece, interval_of, read_piece
from ..certificate.schemas import check_piece_schema
from ..certificate.verifier import check_setting
from ..certificate.version2.acceptance import named
from ..errors import Rejected
from ..executors import open_executor
from ..proof.shared.cover import Interval, gaps, union
from ..system.description import Description
from ..system.equations import Equations
from .attempts import Attempt, Notes
from .journal import Journal
from .registry import strategies_for
from .strategy import PieceJob, PieceOutcome, Promise, Strategy

_MOST_EMPTY_SEARCHES = 3
"""After this many nested pieces with no candidate at all, the rest is left as a gap."""


def _strategy_for(job: PieceJob) -> Strategy | None:
    promises = {strategy: strategy.promise_on_range(job) for strategy in strategies_for(job.goal)}
    best = max(promises, key=promises.__getitem__)
    return None if promises[best] == Promise.NONE else best


@dataclass(frozen=True)
class PieceAttempt:
    job: PieceJob

    def __call__(self) -> tuple[PieceOutcome, Attempt]:
        import numpy as np

        outcome, notes = PieceOutcome(), Notes()
        with np.errstate(all="ignore"):
            if (strategy := _strategy_for(self.job)) is None:
                return outcome, Attempt(1, too_small=True)
            with notes.trying():
                outcome = strategy.run_piece(self.job, notes)
        return outcome, Attempt(1, {strategy.name: notes})


def _system_on_range(job: PieceJob) -> Description:
    import numpy as np

    with np.errstate(all="ignore"):
        if strategy := _strategy_for(job):
            for seed in range(job.seed, job.seed + _MOST_EMPTY_SEARCHES):
                with Notes().trying():
                    return strategy.system_on_range(replace(job, seed=seed))
    return job.description


def with_level(job: PieceJob, equations: Equations) -> PieceJob:
    """An argument may need one level of H for the whole range. If none is given, it picks one."""
    if equations.energy_function is None or equations.energy is not None:
        return job
    with open_executor(1, has_deadline=True) as executor:
        return replace(job, description=executor.submit(_system_on_range, job).result())


class Pieces:
    """Collects pieces that workers say they have proved. The caller must verify them."""

    finest_share = Fraction(1, 512)
    task_type = PieceAttempt

    def __init__(self, job: PieceJob, count: int, journal: Journal) -> None:
        self._job, self._journal = job, journal
        self._equations = Equations(job.description, job.parameter)
        self.pieces: list[dict[str, Any]] = []
        self.attempt = Attempt()
        self.resisted: list[Interval] = []
        """The intervals on which it has given up."""
        self._queue: list[tuple[Fraction, int, PieceJob]] = []
        self._order, self._open = itertools.count(), 0
        for entry in journal.entries():
            self._keep(entry)
        for k in range(count):
            width = (job.whole[1] - job.whole[0]) / count
            low, high = job.whole[0] + k * width, job.whole[0] + (k + 1) * width
            done = [(max(a, low), min(b, high)) for a, b in self._covered() if a < high and b > low]
            for gap in gaps((low, high), done):
                self._push(replace(job, interval=gap))

    def next_task(self) -> PieceAttempt | None:
        return self.task_type(heapq.heappop(self._queue)[-1]) if self._queue else None

    def settle(self, task: PieceAttempt, outcome: tuple[PieceOutcome, Attempt]) -> None:
        job, (result, attempt) = task.job, outcome
        self._open -= 1
        self.attempt.add(attempt)
        if self._keep(result.piece):
            self._journal.append(result.piece)
            return
        low, high = job.interval
        failures = job.failures + (not result.too_wide)
        hopeless = attempt.had_nothing_to_try or failures > _MOST_EMPTY_SEARCHES
        finest = self.finest_share * (job.whole[1] - job.whole[0])
        if high - low > finest and (result.hints or not hopeless):
            job = replace(job, is_last=high - low <= 2 * finest)
            for half in ((low, (low + high) / 2), ((low + high) / 2, high)):
                self._push(replace(job, interval=half, hints=result.hints, failures=failures))
        else:
            self.resisted.append(job.interval)

    def is_finished(self) -> bool:
        return not self._open

    def status(self, doing: str) -> str:
        low, high = self._job.whole
        share = sum(min(b, high) - max(a, low) for a, b in self._covered()) / (high - low)
        return f"{float(share):.1%} covered by {len(self.pieces)} pieces, {self._open} open"

    def _keep(self, table: Any) -> bool:
        """Only what a certificate for this job can hold."""
        if not (isinstance(table, dict) and isinstance(table.get("witness"), dict)):
            return False
        table = table | {"witness": named(table["witness"])}
        try:
            check_piece_schema(table)
            is_kept = self._admits(read_piece(table))
        except (Rejected, ValueError, LookupError):  # Its witness has not been checked.
            return False
        if is_kept:
            self.pieces.append(table)
        return is_kept

    def _admits(self, piece: Piece) -> bool:
        claim = piece.argument.claim(self._equations, piece.witness)
        check_setting(self._equations, claim)
        (low, high), whole = piece.interval, self._job.whole
        is_plain = piece.entry is None and piece.energy is None
        return is_plain and whole[0] <= low < high <= whole[1] and self._job.goal.admits(claim)

    def _covered(self) -> list[Interval]:
        return union(interval_of(piece["interval"]) for piece in self.pieces)

    def _push(self, job: PieceJob) -> None:
        """Widest first, so that a budget that runs out leaves the least."""
        self._open += 1
        heapq.heappush(self._queue, (job.interval[0] - job.interval[1], next(self._order), job))
