"""What has been proved, in words. Certificates store this text, so its wording is part of the
format: a change needs a new format version."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..system.equations import Equations
from ..system.tokens import plain_text, tokenize
from .cover import Interval

_NOT_CLAIMED = (
    "Nothing is claimed about smooth or real-analytic integrals, or about one chosen real energy."
)


def statement(
    equations: Equations, witnesses: Sequence[Mapping[str, Any]], covered: Sequence[Interval] = ()
) -> str:
    """For witnesses that `establish` has accepted."""
    variables = ", ".join(equations.names)
    if equations.form == "matrix":
        subject = f"the linear system y' = A({equations.names[0]}) y"
        claim = _linear_claim(all(w.get("no_common_eigenvector") for w in witnesses))
    elif equations.hamiltonian is None:
        subject = f"the vector field in ({variables})"
        claim = (
            "It is not meromorphically integrable in Bogoyavlensky's sense in any connected "
            "neighbourhood of the certified complex solution, and so not on the whole complex "
            "phase space. Nothing is claimed about smooth or real-analytic integrals."
        )
    else:
        subject = f"the Hamiltonian system in ({variables}){_reduction(equations)}"
        claim = _hamiltonian_claim(len(equations.names) // 2)
    opening = f"Consider {subject}{_parameters(equations, covered)}."
    return " ".join([opening, *_phase_space(equations, witnesses), claim])


def _hamiltonian_claim(freedom: int) -> str:
    missing = (
        "No first integral independent of the Hamiltonian is"
        if freedom == 2
        else f"No complete set of {freedom} independent first integrals in involution is"
    )
    return (
        f"{missing} meromorphic in a connected neighbourhood of the certified complex solution, "
        f"and so none is on the whole complex phase space. {_NOT_CLAIMED}"
    )


def _linear_claim(irreducible: bool) -> str:
    claim = "Its differential Galois group is not virtually abelian"
    if irreducible:
        return f"{claim} and not virtually solvable, so not all of its solutions are Liouvillian."
    return f"{claim}. Nothing is claimed about Liouvillian solutions."


def _compact(text: str) -> str:
    """As the parser read it: the raw text may hold characters that a reader cannot see."""
    return "".join(map(plain_text, tokenize(text)))


def _reduction(equations: Equations) -> str:
    cyclic = equations.description.get("cyclic", {})
    momenta = [
        f"the momentum of {name} is {_compact(text)}" for name, text in sorted(cyclic.items())
    ]
    return f", reduced to the level where {' and '.join(momenta)}" if momenta else ""


def _parameters(equations: Equations, covered: Sequence[Interval]) -> str:
    values = [
        f"{name} = {_compact(text)}"
        for name, text in sorted(equations.description.get("parameters", {}).items())
        if name != equations.varying
    ]
    if covered:
        intervals = " ∪ ".join(f"[{low}, {high}]" for low, high in covered)
        values.append(f"any real {equations.varying} in {intervals}")
    return f", with {', '.join(values)}" if values else ""


def _phase_space(equations: Equations, witnesses: Sequence[Mapping[str, Any]]) -> list[str]:
    sentences = []
    periods = {
        (equations.names.index(name), f"{name} with period {_compact(text)}")
        for witness in witnesses
        for name, text in witness.get("periods", {}).items()
    }
    if periods:
        angles = " and in ".join(text for _, text in sorted(periods))
        sentences.append(f"Integrals and symmetries are taken to be periodic in {angles}.")
    if equations.sheets.items:
        labels = ", ".join(sheet.label for sheet in equations.sheets.items)
        held = ", which a period leaves unchanged" if periods else ""
        sentences.append(
            f"Phase space here is the connected covering that carries {labels}{held}, and holds "
            "the certified base point; meromorphic means meromorphic in these as well. Nothing is "
            "claimed about branches that cannot be reached from there."
        )
    return sentences
