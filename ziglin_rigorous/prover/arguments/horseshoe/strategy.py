"""Horseshoes as a strategy."""

from __future__ import annotations

from ....certificate.document import Document
from ....errors import InputError
from ....system.description import Description, describe
from ...attempts import Notes
from ...strategy import Diagnosis, Improvement, Job, PieceJob, PieceOutcome, Promise, Strategy
from .observations import diagnosis_of, lacks_hyperbolic_orbits, sight

_FIRST_ROUND = 8
"""Exact loops make shorter certificates, so they get a start where no level is asked for."""


def _freedom(job: Job) -> int:
    from ...cache import derived, system_of
    from .settings import freedom

    return 0 if system_of(job).equations.is_linear else derived(job, freedom)


def _check_expanding(job: Job) -> None:
    from ...cache import system_of

    wanted, freedom = job.goal.expanding, _freedom(job)
    if wanted is None or freedom < 2:
        return
    if wanted >= freedom:
        raise InputError(
            f"expanding: there are {freedom} dimensions across the flow, and one must contract, "
            f"so at most {freedom - 1} can expand"
        )
    if system_of(job).equations.hamiltonian is not None and 2 * wanted > freedom:
        raise InputError(
            f"expanding: of the {freedom} dimensions across the flow of a Hamiltonian, at most "
            "half can expand"
        )


class HorseshoeStrategy(Strategy):
    name = "horseshoe"

    def first_round(self, job: Job) -> int | None:
        if _freedom(job) < 2:
            return None
        _check_expanding(job)
        return 1 if "energy" in job.description else _FIRST_ROUND

    def run_round(self, job: Job, turn: int, notes: Notes) -> Document | None:
        from .round_task import run_round

        return run_round(job, turn, notes)

    def improvement(self, job: Job, document: Document, seconds: float) -> Improvement | None:
        from .graphs.plan import Graphs

        return Graphs(job, document, seconds) if job.goal.entropy else None

    def promise_on_range(self, job: PieceJob) -> Promise:
        """In more dimensions a horseshoe is harder to find than loops on a level."""
        freedom = _freedom(job)
        _check_expanding(job)
        return Promise.NONE if freedom < 2 else Promise.GOOD if freedom == 2 else Promise.FAIR

    def system_on_range(self, job: PieceJob) -> Description:
        from .piece_task import chosen_energy

        energy = chosen_energy(job)
        return job.description if energy is None else describe(job.description | {"energy": energy})

    def run_piece(self, job: PieceJob, notes: Notes) -> PieceOutcome:
        from .piece_task import run_piece

        return run_piece(job, notes)

    def tally(self, notes: Notes) -> str:
        keys = ("trajectories", "unstable orbits", "excursions")
        return ", ".join(f"{notes.counts[key]} {key}" for key in keys)

    def diagnosis(self, notes: Notes) -> Diagnosis:
        return diagnosis_of(notes)

    def suggests_integrals(self, notes: Notes) -> bool:
        return lacks_hyperbolic_orbits(notes)

    def remarks(self, notes: Notes) -> list[str]:
        return sight(notes)
