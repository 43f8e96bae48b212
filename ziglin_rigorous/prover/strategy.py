"""What every strategy can do. A strategy searches for the witnesses of one argument."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, ClassVar

from ..certificate.document import Document
from ..proof.shared.cover import Interval
from ..system.description import Description
from .attempts import Notes
from .goal import Goal

Hint = tuple[float, Any]
"""A parameter value, and a candidate of the search that holds there."""
Suspect = tuple[float, float]
"""A parameter value at which a test seems to fail, and the error of that value."""


@dataclass(frozen=True)
class Job:
    description: Description
    seed: int
    goal: Goal


@dataclass(frozen=True)
class PieceJob(Job):
    parameter: str
    whole: Interval
    interval: Interval
    hints: tuple[Hint, ...] = ()
    failures: int = 0
    """How many of the wider pieces round this one failed for another reason than their width."""
    is_frugal: bool = False
    """Only non-integrability is wanted, for which a rough enclosure may do."""
    is_delicate: bool = False
    """It ends next to an integrable value."""
    is_last: bool = False
    """It will not be split if it fails."""

    @property
    def typical(self) -> float:
        """A value at which no accident is likely."""
        return float(self.whole[0]) + float(self.whole[1] - self.whole[0]) * 0.61803

    def samples(self) -> list[float]:
        """Values from all over the range, its ends among them."""
        low, high = self.whole
        return [float(low + (high - low) * k / 32) for k in range(33)]


@dataclass(frozen=True)
class PieceOutcome:
    piece: dict[str, Any] | None = None
    hints: tuple[Hint, ...] = ()
    too_wide: bool = False


class Promise(IntEnum):
    NONE, POOR, FAIR, GOOD, BEST = range(5)


@dataclass(frozen=True)
class Diagnosis:
    """Why there is no proof, for the user."""

    stage: str
    finding: str
    advice: str


class Improvement(ABC):
    """A plan for the scheduler, which goes on from a verified certificate to stronger ones."""

    @abstractmethod
    def next_task(self) -> Any: ...

    @abstractmethod
    def settle(self, task: Any, outcome: Any) -> None: ...

    @abstractmethod
    def is_finished(self) -> bool: ...

    @abstractmethod
    def status(self, doing: str) -> str: ...

    @abstractmethod
    def documents(self) -> list[Document]:
        """The strongest first. They are not yet verified."""

    @abstractmethod
    def remark(self, is_improved: bool) -> str:
        """What the user should know about the outcome, if anything."""


class Strategy(ABC):
    """Untrusted. It imports its search inside its methods, so that only workers load Numba."""

    name: ClassVar[str]
    """That of its argument."""
    answers: ClassVar[type[Goal]] = Goal
    advice_after_rejection: ClassVar[str] = "Try another --seed or a larger --budget."

    @abstractmethod
    def first_round(self, job: Job) -> int | None:
        """The round from which it takes turns; None if it cannot answer this question."""

    def has_turn(self, job: Job, turn: int) -> bool:
        """False if it has nothing to try from this turn on."""
        return True

    @abstractmethod
    def run_round(self, job: Job, turn: int, notes: Notes) -> Document | None:
        """Finds candidates, and checks witnesses of rising effort for them. The outcome depends on
        the job and the number of its turn alone."""

    def improvement(self, job: Job, document: Document, seconds: float) -> Improvement | None:
        """For a certificate of its own argument, if the goal asks to go on. The seconds must also
        do for verifying the best result."""
        return None

    def promise_on_range(self, job: PieceJob) -> Promise:
        """All pieces make one argument, so this may not depend on the job's own interval."""
        return Promise.NONE

    def system_on_range(self, job: PieceJob) -> Description:
        """The system, with any level that all pieces must share."""
        return job.description

    def run_piece(self, job: PieceJob, notes: Notes) -> PieceOutcome:
        """A piece that it has checked, or what its two halves should know."""
        return PieceOutcome()

    def scan(self, job: PieceJob, notes: Notes) -> list[Suspect]:
        """Where in the interval the system may be integrable, by floats alone."""
        return []

    def run_disc(self, job: PieceJob, notes: Notes) -> dict[str, Any] | None:
        """A disc that it has checked, on an interval round an integrable value."""
        return None

    @abstractmethod
    def tally(self, notes: Notes) -> str:
        """A few counts, for a line of progress."""

    @abstractmethod
    def diagnosis(self, notes: Notes) -> Diagnosis:
        """For a strategy that had somewhere to look, and no candidate rejected."""

    def suggests_integrals(self, notes: Notes) -> bool:
        """Whether it has met what an integrable system would show."""
        return False

    def remarks(self, notes: Notes) -> list[str]:
        """More lines for an inconclusive result."""
        return []
