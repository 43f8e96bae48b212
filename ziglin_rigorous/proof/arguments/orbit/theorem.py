"""The whole proof for one periodic orbit: it exists, within its bounds, with its stability."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add

from flint import acb, acb_mat, arb

from ....enclosure.balls import interval
from ....enclosure.matrix_model import MatrixModel
from ....errors import NotShown, Rejected, require, require_shown
from ....system.equations import Equations
from ...conclusions.periodic_orbit import Bounds
from ...shared.domain import Domain, for_all_parameters
from ...shared.krawczyk import check_zero_exists
from ...shared.numbers import decimal_ball
from ...shared.return_map.links import Passage
from ...shared.return_map.maps import ReturnMap
from ...shared.return_map.passages import passages_of
from ...shared.return_map.rows import EnclosedLink
from ...shared.sharing import Share
from ...shared.witness import checking
from .multipliers import eigenvalues, shows
from .symmetries import check_symplectic, shifts_of
from .witness import OrbitWitness

MOST_UNKNOWNS = 800


@dataclass(frozen=True)
class CheckedOrbit:
    """Enclosures, as functions of s."""

    start: MatrixModel
    """The point of the orbit in box 0."""
    period: MatrixModel
    shifts: MatrixModel
    monodromy: MatrixModel
    """The derivative of the return map at the start, in the coordinates of box 0."""


def establish(
    equations: Equations, witness: OrbitWitness, domain: Domain = None, share: Share | None = None
) -> CheckedOrbit:
    """Returns only if, for every parameter value in the domain, exactly one real orbit on M closes
    after following the cycle once, and it has the stated bounds and stability."""
    with checking(witness):
        maps = ReturnMap(equations, witness, domain)
        orbit = closed_orbit(maps, witness, share)
        _check_bounds(orbit.period, [witness.period], "the period")
        _check_bounds(orbit.shifts, witness.shifts, "the shifts")
        if witness.start:
            _check_bounds(orbit.start, witness.start, "the start")
        if witness.stability != "undecided":
            require(maps.level.freedom > 0, "stability", "the orbit has no multipliers")
            if witness.stability == "linearly stable":
                check_symplectic(equations, witness, maps.chart(0))
            require_shown(
                for_all_parameters(
                    orbit.monodromy, lambda x, s: shows(eigenvalues(x.at(s)), witness.stability)
                ),
                "stability",
                f"the multipliers do not show that the orbit is {witness.stability}",
            )
        return orbit


def closed_orbit(
    maps: ReturnMap, witness: OrbitWitness, share: Share | None = None
) -> CheckedOrbit:
    """The part of the proof that needs none of the witness's bounds. Use it inside `checking`."""
    require(witness.real, "real", "only a real orbit can be proved")
    count, freedom = len(witness.boxes), maps.level.freedom
    require(0 <= count * freedom <= MOST_UNKNOWNS, "dimension", "too few or too many unknowns")
    in_order = [link.to for link in witness.cycle] == [*range(1, count), 0]
    require(in_order, "cycles", "the links do not lead through all the boxes in their order")
    cycle = maps.cycle(witness.cycle)
    maps.check_setting()
    passages = list(passages_of(maps, cycle, share))
    if freedom:  # Otherwise each box is one point, and a link that lands has closed.
        _check_closed(passages, freedom)
    return CheckedOrbit(
        maps.chart(0).points.select(range(len(maps.level.equations.variables))),
        reduce(add, map(time_of, cycle)),
        shifts_of(maps, cycle),
        _product([passage.derivative for passage in passages]),
    )


def _check_closed(passages: Sequence[Passage], freedom: int) -> None:
    """The equations Φₖ(ξₖ) − ξₖ₊₁ = 0 have exactly one solution in the product of the cubes."""
    count, zero = len(passages), MatrixModel([acb_mat(freedom, freedom)])
    blocks = [[zero] * count for _ in passages]
    for k, passage in enumerate(passages):
        blocks[k][k] = passage.derivative
        blocks[k][(k + 1) % count] -= MatrixModel.identity(freedom)
    # Φ is real. With real data the preconditioner is real too, so Krawczyk's map keeps the cubes.
    value = MatrixModel.from_blocks([[passage.value] for passage in passages]).real_part()
    try:
        check_zero_exists(value, MatrixModel.from_blocks(blocks).real_part(), arb(1))
    except Rejected:
        raise NotShown("closure", "the Krawczyk test finds no closed orbit in the boxes") from None


def time_of(link: EnclosedLink) -> MatrixModel:
    return link.times[-1].widened(acb_mat([[interval(link.slack)]]))


def _product(factors: Sequence[MatrixModel]) -> MatrixModel:
    """The later factors stand on the left. Halving keeps the wrapping small."""
    half = len(factors) // 2
    return _product(factors[half:]) * _product(factors[:half]) if half else factors[0]


def _check_bounds(values: MatrixModel, bounds: Sequence[Bounds], what: str) -> None:
    require(values.shape[0] == len(bounds), "bounds", f"{what}: the number of intervals is wrong")
    ends = [[decimal_ball(end).real for end in pair] for pair in bounds]

    def holds(model: MatrixModel, s: acb) -> bool:
        pairs = zip(model.at(s).entries(), ends, strict=True)
        return all(low <= value.real <= high for value, (low, high) in pairs)

    require_shown(for_all_parameters(values, holds), "bounds", f"{what} may not be as stated")
