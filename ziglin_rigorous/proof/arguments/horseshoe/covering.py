"""When a link stretches its box across the next one.

Write the coordinates of a box as (x, y). With e = Φ(0), with DΦ in [[a, b], [c, d]] on the whole
polydisc, and with any C near a⁻¹, put ρ = ‖I − Ca‖ + ‖Cb‖ + ‖C‖. A link needs ρ + ‖C·eₓ‖ < 1 and
‖c‖ + ‖d‖ + ‖e_y‖ < 1.
"""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb

from ....enclosure.matrix_model import MatrixModel
from ....errors import NoEnclosure, NotShown, require_shown
from ...shared.return_map.links import Passage, norm


@dataclass(frozen=True)
class Covering:
    """Every start that ends in the target box has its x within `spread` of −`offset`."""

    offset: MatrixModel
    """C·eₓ."""
    spread: arb
    """ρ."""
    contraction: arb
    """‖c‖ + ‖d‖ + ‖e_y‖."""
    distortion: arb
    """The part of these that a smaller box would shrink. No check uses it."""

    @property
    def expansion(self) -> arb:
        return self.spread + norm(self.offset)

    def check(self) -> None:
        require_shown(self.expansion < 1, "expansion", "it may not cover the next box")
        require_shown(self.contraction < 1, "contraction", "it may not fit inside the next box")


def covering_of(passage: Passage, expanding: int) -> Covering:
    value, derivative = passage.value, passage.derivative
    xs, ys = range(expanding), range(expanding, value.shape[0])
    a, b, c, d = (derivative.select(rows, columns) for rows in (xs, ys) for columns in (xs, ys))
    try:
        inverse = a.approximate_inverse()
    except NoEnclosure as error:
        raise NotShown("transport", str(error)) from None
    bending = norm(MatrixModel.identity(expanding) - inverse * a) + norm(inverse * b)
    return Covering(
        inverse * value.select(xs),
        bending + norm(inverse),
        norm(c) + norm(d) + norm(value.select(ys)),
        bending.max(norm(c) + norm(d - d.midpoint())),
    )


def are_apart(first: Covering, second: Covering) -> bool:
    """True only if no point of their common box begins both links and ends in both targets."""
    gaps = (first.offset - second.offset).range().entries()
    return any(abs(gap) > first.spread + second.spread for gap in gaps)


def check_apart(first: Covering, second: Covering) -> None:
    """No point begins both cycles."""
    require_shown(
        are_apart(first, second),
        "cycles",
        "one point may begin both cycles, so they may be the same",
    )
