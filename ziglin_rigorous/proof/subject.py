"""How a statement names its system."""

from __future__ import annotations

from collections.abc import Sequence

from ..system.equations import Equations
from ..system.text.tokens import plain_text, tokenize
from .cover import Interval


def subject(equations: Equations, covered: Sequence[Interval] = ()) -> str:
    """What follows "Consider": the system and its parameter values."""
    variables = ", ".join(equations.names)
    if equations.form == "matrix":
        system = f"the linear system y' = A({equations.names[0]}) y"
    elif equations.hamiltonian is None:
        system = f"the vector field in ({variables})"
    else:
        origin = " that the Legendre transform gives" if equations.form == "lagrangian" else ""
        system = f"the Hamiltonian system in ({variables}){origin}{_reduction(equations)}"
    return system + _parameters(equations, covered)


def compact(text: str) -> str:
    """As the parser read it: the raw text may hold characters that a reader cannot see."""
    return "".join(map(plain_text, tokenize(text)))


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
