"""Carries a set of solutions and their variational matrices along a polygon in complex time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from flint import acb, acb_mat, arb, arb_mat

from ..errors import NoEnclosure
from ..guessing.approximation import Approximator, Expansion
from ..system import limits
from ..system.exact.constants import rational_ball
from .balls import disc, magnitudes
from .composition import AffineEnclosure, Composition
from .field import Field
from .matrix_model import MatrixModel
from .step import Step, standstill, validate

_ATTEMPTS = 8
_SHORTEST_SHARE = Fraction(1, 2**50)
_LARGEST_GROWTH = 30
"""Bounds the diagonal of exp(L), by which a step inflates its own errors."""
_PACE_WINDOW = 64


@dataclass(frozen=True)
class Arrival:
    """Enclosures at the end of a path. States include the roots and logarithms."""

    centre: MatrixModel
    """The state, for the start `centre` and the last vertex."""
    state: MatrixModel
    """The state, for every start in the set and every end within `slack` of the last vertex."""
    matrix: MatrixModel
    """The variational matrix of the variables, for all of those starts and ends."""
    steps: int


def transport(
    field: Field,
    centre: MatrixModel,
    starts: MatrixModel,
    vertices: Sequence[MatrixModel],
    slack: arb | None = None,
) -> Arrival:
    """Proves that the solutions from the states `centre` and `starts` continue along the path.

    Raises NoEnclosure, naming the time, if some step cannot be proved.
    """
    flow = _Flow(field, centre, starts)
    for origin, target in pairwise(vertices):
        flow.follow(origin, target - origin)
    centre_end = flow.image(flow.centre_deviation)
    if slack is not None:
        flow.blur(disc(slack))
    matrix = flow.composition.total.matrix
    if field.equations.sheets.items:
        matrix = matrix.select(range(len(field.equations.variables))) * field.lift_derivative(
            starts
        )
    return Arrival(centre_end, flow.image(flow.start_deviation), matrix, flow.steps)


class _Flow:
    """Every solution is `reference` + `composition.total`(its deviation at the start)."""

    def __init__(self, field: Field, centre: MatrixModel, starts: MatrixModel) -> None:
        self.field = field
        self.approximator = Approximator(field)
        self.reference = centre.midpoint()
        self.centre_deviation = (centre - self.reference).range()
        pairs = zip(
            (starts - self.reference).range().entries(),
            self.centre_deviation.entries(),
            strict=True,
        )
        self.start_deviation = acb_mat([[a.union(b)] for a, b in pairs])
        self.composition = Composition(field.size)
        self.steps = 0

    def image(self, deviation: acb_mat) -> MatrixModel:
        return self.reference.widened(self.composition.total.apply(deviation))

    def _spread(self) -> arb_mat:
        return magnitudes(self.composition.total.apply(self.start_deviation))

    def _accept(self, step: Step) -> None:
        self.composition.append(AffineEnclosure(step.matrix, step.error))
        self.reference = step.end
        self.steps += 1

    def blur(self, length: acb) -> None:
        """One step whose length is any number in the ball."""
        guess = standstill(self.field, self.reference, length)
        ball = MatrixModel([acb_mat([[length]])])
        self._accept(validate(self.field, self.reference, self._spread(), ball, guess))

    def follow(self, origin: MatrixModel, segment: MatrixModel) -> None:
        """Steps are exact shares of the segment, so that they add up to it exactly."""
        done, marks = Fraction(0), [Fraction(0)]
        while done < 1:
            try:
                done += self._advance(segment, 1 - done)
                if self.steps % _PACE_WINDOW == 0:
                    marks = [*marks[-2:], done]
                    _check_pace(marks, self.steps)
            except NoEnclosure as error:
                time = (origin + segment.scaled(rational_ball(done))).terms[0][0, 0]
                raise NoEnclosure(f"no enclosure past t = {_format(time)}: {error}") from None

    def _advance(self, segment: MatrixModel, remaining: Fraction) -> Fraction:
        expansion = self.approximator.expand(self.reference, segment)
        share = Fraction(expansion.reach())
        spread = self._spread()
        for _ in range(_ATTEMPTS):
            share, growth = _tame(expansion, share, remaining)
            factor = rational_ball(share)
            guess = expansion.approximation(factor, growth)
            try:
                step = validate(self.field, self.reference, spread, segment.scaled(factor), guess)
            except NoEnclosure:
                share /= 2
            else:
                self._accept(step)
                return share
        raise NoEnclosure("a singularity is near, or the enclosure has grown too wide")


def _tame(expansion: Expansion, share: Fraction, remaining: Fraction) -> tuple[Fraction, arb_mat]:
    """Shortens a step until its growth factor is modest, and avoids a tiny last step."""
    while share >= min(remaining, _SHORTEST_SHARE):
        if share >= remaining:
            share = remaining
        else:
            share = Fraction(float(remaining / 2 if 2 * share > remaining else share))
        growth = expansion.growth(rational_ball(share))
        if all(growth[k, k] < _LARGEST_GROWTH for k in range(growth.nrows())):
            return share, growth
        share *= Fraction(3, 4)
    raise NoEnclosure("the path runs into a singularity")


def _check_pace(marks: list[Fraction], steps: int) -> None:
    """Gives up early on a path that, at a steady pace, is far beyond the limit."""
    hopeless = False
    if len(marks) == 3:
        earlier, later = marks[1] - marks[0], marks[2] - marks[1]
        steady = earlier / 4 < later < earlier * 4
        hopeless = steady and (1 - marks[2]) / later * _PACE_WINDOW > 10 * limits.STEPS
    if hopeless or steps > limits.STEPS:
        raise NoEnclosure(f"the path needs more than the limit of {limits.STEPS} steps")


def _format(time: acb) -> str:
    value = complex(time)
    return f"{value.real:.6g}{value.imag:+.6g}i"
