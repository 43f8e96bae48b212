"""Carries a set of solutions and their variational matrices along a polygon in complex time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from operator import index

from flint import acb, acb_mat, arb, arb_mat

from ..errors import NoEnclosure
from ..guessing.guide import WHOLE, Goal, Guide
from ..system import limits
from .balls import disc, magnitudes
from .composition import AffineEnclosure, Composition
from .dynamics import Programs
from .field import Field
from .matrix_model import MatrixModel
from .step import Step, lipschitz_bound, validate

_ATTEMPTS = 8
_PACE_WINDOW = 64

OnStep = Callable[[str], None]
"""Is told the time that has been reached, as text."""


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
    on_step: OnStep | None = None,
) -> Arrival:
    """Proves that the solutions from the states `centre` and `starts` continue along the path.

    For a real field, this holds for the real starts and times in the balls, and `slack` is real.
    Raises NoEnclosure, naming the time, if some step cannot be proved.
    """
    if units := field.units:
        inward, outward = units.inward, units.outward
        end = carry(
            field, units.programs, inward * centre, inward * starts, vertices, slack, on_step
        )
        matrix = outward * end.matrix * inward
        arrival = Arrival(outward * end.centre, outward * end.state, matrix, end.steps)
    else:
        arrival = carry(field, field.programs, centre, starts, vertices, slack, on_step)
    if not field.equations.sheets.items:
        return arrival
    by_state = arrival.matrix.select(range(len(field.equations.variables)))
    lift = field.lift_derivative(starts.real_part() if field.real else starts)
    return replace(arrival, matrix=by_state * lift)


def carry(
    field: Field,
    programs: Programs,
    centre: MatrixModel,
    starts: MatrixModel,
    vertices: Sequence[MatrixModel],
    slack: arb | None = None,
    on_step: OnStep | None = None,
) -> Arrival:
    """The same for any equation, with the variational matrix of its whole state."""
    data = [centre, starts, *vertices]
    if slack is not None:
        data.append(MatrixModel([acb_mat([[disc(slack)]])]))
    if field.real:
        data = [model.real_part() for model in data]
    real = all(model.is_real() for model in data) and programs.are_real()
    terms = max(field.terms, *(len(model.terms) for model in data))
    centre, starts, *times = data

    pairs = enumerate(zip(centre.entries(), starts.entries(), strict=True))
    programs = programs.from_start({k for k, (a, b) in pairs if all(z.is_zero() for z in a + b)})
    flow = _Flow(field, programs, real, terms, centre, starts)
    for origin, target in pairwise(times[: len(vertices)]):
        flow.follow(origin, target - origin, on_step)
    total = flow.composition.sharp_total()
    centre_end = flow.reference.widened(total.apply(flow.centre_deviation))
    if slack is not None:
        total = flow.blur(times[-1], total)
    state = flow.reference.widened(total.apply(flow.start_deviation))
    return Arrival(centre_end, state, total.matrix, flow.steps)


class _Flow:
    """Every solution is `reference` + `composition.total`(its deviation at the start)."""

    def __init__(
        self,
        field: Field,
        programs: Programs,
        real: bool,
        terms: int,
        centre: MatrixModel,
        starts: MatrixModel,
    ) -> None:
        self.rates = field.rates(programs, real, terms > 1)
        self.reference = centre.midpoint()
        self.centre_deviation = (centre - self.reference).range()
        pairs = zip(
            (starts - self.reference).range().entries(),
            self.centre_deviation.entries(),
            strict=True,
        )
        self.start_deviation = acb_mat([[a.union(b)] for a, b in pairs])
        self.composition = Composition(programs.size)
        self.steps = 0
        accuracy = field.accuracy
        self.guide = Guide(
            programs.velocity,
            [entry for model in field.parameter for entry in model.entries()],
            Goal(accuracy.state_bits, accuracy.order, self.rates.state_algebra.centred),
            Goal(accuracy.matrix_bits, accuracy.matrix_order, self.rates.matrix_algebra.centred),
            real,
            terms,
        )

    def _spread(self, total: AffineEnclosure) -> arb_mat:
        return magnitudes(total.apply(self.start_deviation))

    def _accept(self, step: Step) -> AffineEnclosure:
        self.reference = step.end
        self.steps += 1
        return AffineEnclosure(step.matrix, step.error)

    def _look_ahead(self, length: MatrixModel) -> None:
        """Shows the guide the Jacobian at the reference, for a step of this length."""
        rates, algebra = self.rates, self.rates.matrix_algebra
        (h,) = algebra.constants(length)
        jacobian = rates.jacobian(algebra.constants(self.reference), algebra.order)
        slopes = [(at, a * h) for at, a in zip(rates.entries, jacobian, strict=True)]
        self.guide.turn(length.entries()[0], lipschitz_bound(rates.size, slopes, algebra.time))

    def blur(self, length: MatrixModel, total: AffineEnclosure) -> AffineEnclosure:
        """Adds to `total` a last step, whose length is any number in the ball."""
        self._look_ahead(length)
        guess = self.guide.standstill()
        step = validate(self.rates, self.reference, self._spread(total), length, guess)
        return self._accept(step).after(total)

    def follow(self, origin: MatrixModel, segment: MatrixModel, on_step: OnStep | None) -> None:
        """Steps are exact shares of the segment, so that they add up to it exactly."""
        done, marks = 0, [Fraction(0)]

        def reached() -> str:
            return _format((origin + segment.scaled(acb(done) / WHOLE)).terms[0][0, 0])

        try:
            self._look_ahead(segment)
            while done != WHOLE:
                if on_step:
                    on_step(reached())
                done += self._advance(segment, WHOLE - done)
                if self.steps % _PACE_WINDOW == 0:
                    marks = [*marks[-2:], Fraction(done, WHOLE)]
                    _check_pace(marks, self.steps)
        except NoEnclosure as error:
            raise NoEnclosure(f"no enclosure past t = {reached()}: {error}") from None

    def _advance(self, segment: MatrixModel, remaining: int) -> int:
        """Takes one step, and returns its share of the segment in units of 1/WHOLE."""
        spread, proved = self._spread(self.composition.total), None
        self.guide.expand(self.reference.entries())
        for _ in range(_ATTEMPTS):
            share, guess = self.guide.propose(remaining)
            length = segment.scaled(acb(index(share)) / WHOLE)
            try:
                step = validate(self.rates, self.reference, spread, length, guess)
            except NoEnclosure:
                self.guide.refused()
                continue
            proved = share, step
            if self.guide.approves(step.outcome):
                break
        if proved is None:
            raise NoEnclosure("a singularity is near, or the enclosure has grown too wide")
        self.composition.append(self._accept(proved[1]))
        return proved[0]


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
