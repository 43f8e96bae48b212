"""Grows a few graphs side by side, in stages, and gives up those that fall behind."""

from __future__ import annotations

import time
from dataclasses import replace

from .....certificate.document import Document
from ....strategy import Improvement, Job
from .stage import Grown, Stage

_KINDS = ((5.0, 0.15), (10.0, 0.15), (3.0, 0.05))
"""The effort and the distortion of each graph. Short links allow larger boxes, and long ones make
fewer. A small distortion needs more boxes, but lets them lie closer. The system decides."""
_BEHIND = 0.95
_LEAST_GAIN = 1.01


class Graphs(Improvement):
    def __init__(self, job: Job, document: Document, seconds: float) -> None:
        self._witness, self._deadline = document["witness"], time.monotonic() + seconds
        job = replace(job, description=document["system"])
        kinds = _KINDS if self._witness["expanding"] == 1 else ()
        self._waiting = [Stage(job, self._witness, *kind) for kind in kinds]
        self._running, self._is_cut_short = 0, False
        self._records: dict[int, float] = {}
        """The largest entropy after each stage."""
        self._documents: list[Document] = []
        self._last_check = 0.0
        """The seconds that it will take to verify the best of those."""

    def next_task(self) -> Stage | None:
        self._waiting = [stage for stage in self._waiting if not self._is_behind(stage)]
        if not self._waiting:
            return None
        self._waiting.sort(key=lambda x: (x.number, -x.earlier.entropy if x.earlier else 0))
        self._running += 1
        left = self._deadline - time.monotonic() - self._last_check
        proved = max(map(_entropy, self._documents), default=0.0)
        return replace(self._waiting.pop(0), proved=proved, seconds=left)

    def _is_behind(self, stage: Stage) -> bool:
        """A small graph says little about what it will become, so each gets two stages."""
        if stage.earlier is None or stage.number < 2:
            return False
        return stage.earlier.entropy < _BEHIND * self._records[stage.number - 1]

    def settle(self, task: Stage, outcome: Grown) -> None:
        self._running -= 1
        self._is_cut_short |= outcome.is_cut_short
        self._records[task.number] = max(outcome.entropy, self._records.get(task.number, 0.0))
        if outcome.document and _entropy(outcome.document) > float(self._witness["entropy"]):
            self._documents = sorted([*self._documents, outcome.document], key=_entropy)[-3:]
            if self._documents[-1] is outcome.document:
                self._last_check = len(outcome.arrays["times"]) * outcome.seconds_for_a_link[1]
        has_gained = outcome.entropy > _LEAST_GAIN * (task.earlier.entropy if task.earlier else 0)
        if has_gained and not outcome.is_cut_short:
            earlier = replace(outcome, document=None)
            self._waiting.append(replace(task, number=task.number + 1, earlier=earlier))

    def is_finished(self) -> bool:
        return not (self._waiting or self._running)

    def status(self, doing: str) -> str:
        witness = self._documents[-1]["witness"] if self._documents else self._witness
        return f"entropy {witness['entropy']} so far" + (f": {doing}" if doing else "")

    def documents(self) -> list[Document]:
        return self._documents[::-1]

    def remark(self, is_improved: bool) -> str:
        if self._witness["expanding"] > 1:
            return (
                "--entropy adds to no horseshoe with several expanding directions, like this one."
            )
        if self._is_cut_short or time.monotonic() > self._deadline:
            return "The budget ended the search for more entropy. A larger --budget may give more."
        return "" if is_improved else "--entropy found no graph that beats these two cycles."


def _entropy(document: Document) -> float:
    return float(document["witness"]["entropy"])
