"""The proof by a horseshoe, at one parameter value or on a range: first, what was computed."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ....certificate.pieces import Piece
from ....proof.arguments.horseshoe.evidence import CheckedGraph
from ....proof.arguments.horseshoe.theorem import establish
from ....proof.arguments.horseshoe.witness import HorseshoeWitness
from ....proof.conclusions.chaos import Chaos
from ...ball_text import point_text
from ...content.cover import in_order, uniformity, widest
from ...content.enclosures import DISCS, membership
from ...content.return_map import boxes, links
from ...content.subject import Subject
from ...presenter import Proof
from ...typesetting.blocks import Block, Paragraph, Prose, Section, Table
from ...typesetting.formula import number
from ...typesetting.prose import counted, fraction, interval, maths, paragraph, passage, prose
from .bounds import Bounds, GraphBounds, LinkBounds, bounds_of, graph_bounds
from .coding import coding
from .figure import horseshoe_figure
from .integrals import on_integrals

_COVERING = """
Split $ξ = (u, v)$, where $u$ is the first {expanding}. The Taylor models enclose $e = Φ(0)$, and on
all of $D$ the blocks $Φ_<u u>$, $Φ_<u v>$, $Φ_<v u>$ and $Φ_<v v>$ of $d Φ$. Let $C$ be a matrix
near the inverse of $Φ_<u u>$, and $I$ the identity. Use the maximum norm, bound each term over $D$,
and put

$$ ρ = ‖I − C Φ_<u u>‖ + ‖C Φ_<u v>‖ + ‖C‖, & κ = ‖Φ_<v u>‖ + ‖Φ_<v v>‖.

Each of the {count} links has

$$ (1) & ρ + |C e_u| < {expansion} < 1,
$$ (2) & κ + |e_v| < {contraction} < 1.
"""

_CYCLES = """
Two cycles of links lead from box 0 back to it: $𝒜$ with {first}, and $ℬ$ with {second}. Their first
links have

$$ (3) & |(C e_u)_𝒜 − (C e_u)_ℬ| > {gap} > {spreads} > ρ_𝒜 + ρ_ℬ.

{discs} On every passage, the cycles take times

$$ {A},
$$ {B}.
"""

_GRAPH = """
The boxes are the vertices of a directed graph, whose edges are the links. It is strongly connected:
links lead from each box to every other. It has {branching} with more than one link, so it is not
one cycle. Any two links $𝒜$ and $ℬ$ from one box have

$$ (3) & |(C e_u)_𝒜 − (C e_u)_ℬ| − ρ_𝒜 − ρ_ℬ > {room} > 0.

That is checked for {pairs}.
"""

_ROUNDED = (
    "The times are rounded, and serve only to find a link. The last columns are upper bounds on "
    "the left sides of (1) and (2)."
)
_MOST_ROWS = 40


def horseshoe_proof(subject: Subject) -> Proof:
    """Of a range, the widest piece is shown."""
    proof, details, cover = [], [], subject.theorem.cover
    shape = "The graph" if subject.theorem.claim.setting.graph else "The two cycles"
    if cover is None:
        (witness,), evidence = subject.witnesses, subject.theorem.evidence
        figure = horseshoe_figure(subject, witness, [shape])
    else:
        pieces = in_order(cover)
        k, name = widest(pieces), subject.symbol(str(subject.equations.varying))
        witness, middle = pieces[k].witness, Fraction(sum(pieces[k].interval), 2)
        evidence = establish(subject.equations, witness, pieces[k].domain)
        which = prose(shape + " at ${name} = {value}$,", name=name, value=fraction(middle))
        figure = horseshoe_figure(subject, witness, which, middle)
        shown = prose(
            " Its numbers are those of piece {k}, {ends}, and a centre is given at its middle.",
            k=str(k + 1),
            ends=interval(pieces[k].interval),
        )
        if len({x.real for x in subject.witnesses}) > 1:
            shown += prose(" Below, $D$ is a cube on real pieces, and a polydisc on complex ones.")
        text = Paragraph(uniformity(subject, cover, "boxes and times") + shown)
        proof.append(Section("Pieces", [text]))
        details.append(Section("The pieces", [_piece_table(pieces)]))
    if isinstance(evidence, CheckedGraph):
        graph = graph_bounds(witness, evidence)
        every, table = graph.links, _graph_table(subject, graph.links)
        structure = Section("The graph", [*_graph(witness, graph), *figure])
    else:
        bounds = bounds_of(witness, evidence)
        every, table = [x for cycle in bounds.cycles for x in cycle], _link_table(subject, bounds)
        structure = Section("Cycles", [*_cycles(bounds), *figure])
    integrals = on_integrals(subject)
    proof += [
        Section("Boxes", boxes(subject, witness)),
        Section("Links", [*links(witness), *_covering(witness, every)]),
        structure,
        *coding(subject),
        *integrals,
    ]
    details.append(Section("The links", table))
    theorems = ["Banach’s fixed point theorem"]
    if subject.conclusions(Chaos):
        theorems.append("the theorems of Bowen [@Bow] and Abramov [@Abr] on entropy")
    if integrals:
        theorems.append("Ziglin’s lemma [@Zig]")
    return Proof(proof, details, "; on ".join(theorems))


def _piece_table(pieces: Sequence[Piece]) -> Table:
    rows: list[list[Prose]] = []
    for k, piece in enumerate(pieces, 1):
        witness = piece.witness
        rows.append([[str(k)], [interval(piece.interval)]])
        graph = len(witness.boxes), sum(map(len, witness.links))
        rows[-1] += [[str(n)] for n in (graph if witness.links else map(len, witness.cycles))]
        rows[-1].append([number(witness.entropy) if witness.real else "complex"])
    counts = ("boxes", "links") if pieces[0].witness.links else ("links of A", "links of B")
    headings = ("piece", "interval", *counts, "entropy at least")
    shown = len(headings) if any(piece.witness.real for piece in pieces) else -1
    return Table(headings[:shown], [row[:shown] for row in rows])


def _covering(witness: HorseshoeWitness, every: Sequence[LinkBounds]) -> list[Block]:
    return passage(
        _COVERING,
        expanding="coordinate" if witness.expanding == 1 else f"{witness.expanding} coordinates",
        count=str(len(every)),
        expansion=number(max((link.expansion for link in every), key=Fraction)),
        contraction=number(max((link.contraction for link in every), key=Fraction)),
    )


def _cycles(bounds: Bounds) -> list[Block]:
    first, second = (counted(len(cycle), "link") for cycle in bounds.cycles)
    return passage(
        _CYCLES,
        first=first,
        second=second,
        gap=number(bounds.gap),
        spreads=number(bounds.spreads),
        discs=prose(DISCS),
        A=membership(maths("T_𝒜"), bounds.times[0]),
        B=membership(maths("T_ℬ"), bounds.times[1]),
    )


def _graph(witness: HorseshoeWitness, bounds: GraphBounds) -> list[Block]:
    return passage(
        _GRAPH,
        branching=counted(sum(len(x) > 1 for x in witness.links), "box", "boxes"),
        room=number(bounds.room),
        pairs=counted(bounds.pairs, "pair"),
    )


def _graph_table(subject: Subject, every: Sequence[LinkBounds]) -> list[Block]:
    """Of a large graph, only the links that have the least room."""
    shown, note = list(every), _ROUNDED
    if len(shown) > _MOST_ROWS:
        shown.sort(key=lambda link: -max(Fraction(link.expansion), Fraction(link.contraction)))
        shown = shown[:_MOST_ROWS]
        note += f" Of the {len(every)} links, these are the {_MOST_ROWS} whose bounds are nearest "
        note += "to 1. The certificate has them all."
    rows = [_link_row(subject, link) for link in shown]
    return [paragraph(note), Table(("boxes", "time", "(1)", "(2)"), rows)]


def _link_row(subject: Subject, link: LinkBounds) -> list[Prose]:
    return [
        [f"{link.source} to {link.target}"],
        [subject.constant(point_text(link.time, 5))],
        [number(link.expansion)],
        [number(link.contraction)],
    ]


def _link_table(subject: Subject, bounds: Bounds) -> list[Block]:
    rows: list[list[Prose]] = [
        [[maths(f"{name}_{k}")], *_link_row(subject, link)]
        for name, cycle in zip("𝒜ℬ", bounds.cycles, strict=True)
        for k, link in enumerate(cycle, 1)
    ]
    return [paragraph(_ROUNDED), Table(("link", "boxes", "time", "(1)", "(2)"), rows)]
