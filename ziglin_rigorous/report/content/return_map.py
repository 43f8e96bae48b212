"""What the checks on boxes and links establish, for any argument that has them."""

from __future__ import annotations

from ...proof.shared.branch import moving_sheets
from ...proof.shared.return_map.level import freedom_of
from ...proof.shared.return_map.witness import BoxedWitness
from ..typesetting.blocks import Block
from ..typesetting.formula import Formula, number
from ..typesetting.prose import counted, equation, listed, passage, prose, punctuated
from .branch import branch
from .subject import Subject

_LEVEL = (
    "Let $S$ be the set in $X$ where {equations}. Exact identities show that the flow keeps it."
)
_PERIODS = " Each period keeps $f$ and $S$, as is checked exactly."

_BOXES = """Let $f$ be the {field}, and $X$ its phase space. {level} The certificate lists {boxes},
counted from 0. Let $D$ be the closed unit {shape} of dimension $m = {size}$. A box is {box}. Ball
arithmetic shows that $f$ is transversal to it. So each box is an analytic immersion of $D$ into
$S$, across the flow.{real} Box 0 has the radii {radii} along its frame, and the centre"""

_CURVED = """a graph over an affine image of $D$: for each $ξ ∈ D$, Krawczyk’s test [@Kra] gives
exactly one small correction that puts the point on $S$, and shows that the equations of $S$ are
independent there"""

_REAL = """ The constants of the system and the boxes are real{roots}. So the solutions from the
boxes are real."""
_ROOTS = ". On the boxes each radicand is positive, and each root is the positive one"

_EXTENSION = """The Taylor models evaluate $f$ in other formulas, which write a difference of
exponentials by the entire function $(exp(w) − 1)/w$, and cancel a factor of $w$. Exact
identities show that these equal the given formulas wherever no cancelled factor is 0. Ball
arithmetic shows that each such factor, or one of its first derivatives{within}, is not 0 on box 0.
So those points are dense, and $f$ is the only continuous extension. It inherits every identity of
the given formulas."""

_LINKS = """A link follows the flow from one box, {time}, to the hyperplane of the next{periods}.
Taylor models in ball arithmetic [@Joh] enclose all these solutions and their derivatives, and show
that they meet no singularity. Krawczyk’s test [@Kra] gives each start exactly one time of arrival
in a small interval or disc, and the end is shown to lie on the same branch of $S$ as the next box.
So a link gives an analytic map $Φ$ on $D$; and if $Φ(ξ) ∈ D$, the solution from $ξ$ ends at the
point $Φ(ξ)$ of the next box. The derivative $d Φ$ is invertible, since $Φ$ maps one transversal to
another along the flow."""


def boxes(subject: Subject, witness: BoxedWitness) -> list[Block]:
    """It introduces the letters f, X, S, D, m and ξ."""
    size, box = freedom_of(subject.equations, witness), witness.boxes[0]
    constraints = _constraints(subject, witness)
    level = prose(_LEVEL if constraints else "Put $S = X$.", equations=listed(constraints))
    level += prose(_PERIODS if witness.periods else "")
    centre = [subject.constant(entry.split()[0]) for entry in box.centre.split(",")]
    text = passage(
        _BOXES,
        field="reduced field" if witness.reduction else "vector field",
        level=level,
        boxes=counted(len(witness.boxes), "box", "boxes"),
        shape="cube" if witness.real else "polydisc",
        size=number(str(size)),
        box=prose(_CURVED if constraints else "an affine image of $D$"),
        real=prose(
            _REAL if witness.real else "", roots=_ROOTS if moving_sheets(subject.equations) else ""
        ),
        radii=listed([number(radius.strip()) for radius in box.radii.split(",")[:size]]),
    )
    names = map(subject.symbol, subject.equations.names)
    lines = punctuated(list(map(equation, names, centre)))
    blocks = [*text, lines, *branch(subject, witness, "box 0")]
    if subject.theorem.claim.setting.extended_by_continuity:
        within = " along the invariant subspace" if witness.subspace else ""
        blocks += passage(_EXTENSION, within=within)
    return blocks


def links(witness: BoxedWitness) -> list[Block]:
    """It introduces the letter Φ."""
    return passage(
        _LINKS,
        time="for a positive time" if witness.real else "along a path in complex time",
        periods=", modulo the periods" if witness.periods else "",
    )


def _constraints(subject: Subject, witness: BoxedWitness) -> list[Formula]:
    energy = subject.system.get("energy")
    pairs = [] if energy is None else [(subject.energy, subject.in_parameters(energy))]
    for level in witness.levels:
        pairs.append((subject.integral(level.integral), subject.in_parameters(level.value)))
    for name, image in witness.subspace.items():
        pairs.append((subject.symbol(name), subject.image(image)))
    pairs += [(subject.image(entry.slice), number("0")) for entry in witness.reduction]
    return [equation(*pair) for pair in pairs]
