"""How a statement names its system."""

from __future__ import annotations

from collections.abc import Sequence

from ..system.description import declared_names
from ..system.equations import Equations
from ..system.text.printing import compact
from ..system.text.tokens import spelled_out
from .cover import Interval


def subject(equations: Equations, covered: Sequence[Interval] = ()) -> str:
    """What follows "Consider": the system and its parameter values."""
    variables = ", ".join(equations.names)
    if equations.form == "matrix":
        unknown, matrix = linear_letters(equations)
        system = f"the linear system {unknown}' = {matrix}({equations.names[0]}) {unknown}"
    elif equations.hamiltonian is None:
        system = f"the vector field in ({variables})"
    else:
        origin = " that the Legendre transform gives" if equations.form == "lagrangian" else ""
        system = f"the Hamiltonian system in ({variables}){origin}{_reduction(equations)}"
    return system + _parameters(equations, covered)


def linear_letters(equations: Equations) -> tuple[str, str]:
    """The y and the A of y' = A(t) y, or other letters where the system has declared these."""
    taken = set(map(spelled_out, declared_names(equations.description)))

    def free(letters: str) -> str:
        numbered = (f"{letters[0]}{k}" for k in range(len(taken) + 1))
        return next(name for name in (*letters, *numbered) if name not in taken)

    return free("yuw"), free("ABM")


def _reduction(equations: Equations) -> str:
    cyclic = equations.description.get("cyclic", {})
    momenta = [
        f"the momentum of {name} is {compact(text)}" for name, text in sorted(cyclic.items())
    ]
    return f", reduced to the level where {' and '.join(momenta)}" if momenta else ""


def _parameters(equations: Equations, covered: Sequence[Interval]) -> str:
    values = [
        f"{name} = {compact(text)}"
        for name, text in sorted(equations.description.get("parameters", {}).items())
        if name != equations.varying
    ]
    if covered:
        intervals = " ∪ ".join(f"[{low}, {high}]" for low, high in covered)
        values.append(f"any real {equations.varying} in {intervals}")
    return f", with {', '.join(values)}" if values else ""
