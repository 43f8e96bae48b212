"""A horseshoe, in a result and in the terminal."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar

from flint import acb

from ....certificate.verifier import Theorem
from ....proof.arguments.horseshoe.evidence import CheckedCycle, CheckedGraph
from ...ball_text import ball_text
from ...presenter import Presenter, Proof

if TYPE_CHECKING:
    from ...content.subject import Subject

_KEYS_OF_LOOPS = ("base_point", "sheets", "commutator", "eigenvalue_moduli", "loops")
"""The JSON of a horseshoe is released with these as empty lists."""


@dataclass(frozen=True)
class EnclosedLink:
    start: list[acb]
    """The centre of its box."""
    path: list[acb]


@dataclass(frozen=True)
class EnclosedCycle:
    time: acb
    links: list[EnclosedLink]


@dataclass(frozen=True)
class EnclosedGraph:
    """The certificate has the boxes and links themselves."""

    boxes: int
    links: int
    branching_boxes: int
    start: list[acb]
    """The centre of box 0."""


@dataclass(frozen=True)
class EnclosedHorseshoe:
    """On a range, the cycles differ from value to value, and none is listed."""

    real: bool
    entropy: str | None
    expanding: int
    """On a range, the least among the pieces."""
    cycles: list[EnclosedCycle]
    variables: list[str]
    graph: EnclosedGraph | None = None
    """In place of the cycles, for a graph at one parameter value."""


def _horseshoe(theorem: Theorem) -> EnclosedHorseshoe:
    graph = _graph(theorem.evidence) if isinstance(theorem.evidence, CheckedGraph) else None
    checked: list[CheckedCycle] = [] if graph else theorem.evidence or []
    real = all(witness.real for witness in theorem.witnesses)
    return EnclosedHorseshoe(
        real,
        min((witness.entropy for witness in theorem.witnesses), key=Fraction) if real else None,
        min(witness.expanding for witness in theorem.witnesses),
        [EnclosedCycle(c.time, [EnclosedLink(x.start, x.path) for x in c.links]) for c in checked],
        theorem.equations.names,
        graph,
    )


def _graph(checked: CheckedGraph) -> EnclosedGraph:
    counts = list(map(len, checked.links))
    branching = sum(count > 1 for count in counts)
    return EnclosedGraph(len(counts), sum(counts), branching, checked.links[0][0].start)


class HorseshoePresenter(Presenter):
    name = exhibit = "horseshoe"
    absent: ClassVar[dict[str, Any]] = {"horseshoe": None}

    def attributes(self, theorem: Theorem) -> dict[str, Any]:
        return {"horseshoe": _horseshoe(theorem), "variables": theorem.equations.names}

    def table(self, theorem: Theorem) -> dict[str, Any]:
        found = _horseshoe(theorem)
        cycles = [{"time": x.time, "links": list(map(vars, x.links))} for x in found.cycles]
        entropy = {"entropy": found.entropy} if found.real else {}
        own: dict[str, Any] = {"real": found.real, **entropy}
        own |= {"expanding": found.expanding, "cycles": cycles}
        if found.graph:
            own["graph"] = vars(found.graph)
        return {"horseshoe": own, "variables": found.variables} | {k: [] for k in _KEYS_OF_LOOPS}

    def lines(self, theorem: Theorem) -> list[str]:
        found = _horseshoe(theorem)
        kind, graph = "real" if found.real else "complex", found.graph
        start = graph.start if graph else found.cycles[0].links[0].start
        centre = [f"  {x} = {ball_text(c)}" for x, c in zip(found.variables, start, strict=True)]
        if graph:
            return [
                f"A graph of {graph.links} {kind} links stretches its boxes across each other.",
                f"Boxes: {graph.boxes}, of which {graph.branching_boxes} with several links. "
                "The centre of box 0:",
                *centre,
            ]
        lines = [f"Two {kind} cycles each stretch one box across itself. Its centre:", *centre]
        for name, cycle in zip("AB", found.cycles, strict=True):
            links = "1 link" if len(cycle.links) == 1 else f"{len(cycle.links)} links"
            lines.append(
                f"Cycle {name} has {links}, and takes the time {ball_text(cycle.time, 6)}."
            )
        return lines

    def proof(self, subject: Subject) -> Proof:
        from .proof import horseshoe_proof

        return horseshoe_proof(subject)
