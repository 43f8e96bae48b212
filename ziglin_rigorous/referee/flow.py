"""Validated integration along a path, with a Lohner-type set.

Let W be the derivative of the flow times a basis, with one more column for the
error of the reference point. A step multiplies W by a matrix in its enclosure A. With exact
matrices Pⱼ near W, put Mⱼ = Pⱼ Pⱼ₋₁⁻¹ and δⱼ = Wⱼ − Mⱼ Wⱼ₋₁. Then Wₖ = (Pₖ, 0) + Σⱼ Pₖ Pⱼ⁻¹ δⱼ,
and no error is wrapped in a box more than once. A strong contraction makes Pⱼ too nearly singular
to invert. The sum is then closed, and begun again from a regular matrix near Pⱼ.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from operator import mul

from .discs import ULP, UP, ZERO, Disc
from .expansion import Length
from .matrices import Matrix, Vector, centres, difference, inverse, product, size, transpose
from .pace import Accuracy, Pace
from .step import Reference, Step
from .tails import TINY, Bounds
from .tape import Angles, Tape
from .verdicts import Stuck, Undecided

STEPS = 20_000
# These affect only widths. On the way, errors are summed afresh at every WRAPS-th step.
BUNDLE, WRAPS, BLURRED, NUDGE = 8, 4, 2.0**-40, Disc.of(2.0**-60)


def _times(a: Bounds, b: Bounds) -> Bounds:
    columns = transpose(b)
    return [[sum(map(mul, row, column)) * UP + TINY for column in columns] for row in a]


def _plus(a: Bounds, b: Bounds) -> Bounds:
    return [[(x + y) * UP for x, y in zip(u, v, strict=True)] for u, v in zip(a, b, strict=True)]


def _scaled(a: Matrix, scales: list[float]) -> Matrix:
    """Each column times its scale."""
    factors = list(map(Disc.of, scales))
    return [list(map(mul, row, factors)) for row in a]


def _sum_of_errors(left: Matrix, errors: list[tuple[Matrix, Bounds]]) -> Bounds:
    """Σⱼ |left·Pⱼ⁻¹| |δⱼ|."""
    total = [[0.0] * (len(left[0]) + 1) for _ in left]
    for back, error in errors:
        moduli = [[entry.upper() for entry in row] for row in product(left, back)]
        total = _plus(total, _times(moduli, error))
    return total


@dataclass
class Start:
    """The points centre + basis·z with |zᵢ| ≤ radii[i], on the branch of these angles."""

    centre: Vector
    basis: Matrix
    radii: list[float]
    angles: Angles
    units: list[float] | None = None  # of the variables, for the choice of steps


class Transport:
    """Follows a set of starts along a polygon in time, and then through a disc of radius `slack`.

    `centre` is the end of the centre's solution at the last vertex. `ends`, `velocity`, `angles`
    and `derivative` hold for all starts and all times in the last disc.
    """

    def __init__(self, tape: Tape, start: Start, path: Vector, slack: float, aim: Accuracy) -> None:
        self._tape, self.angles = tape, start.angles
        # Powers of two bring the columns near length 1, so that a tiny box leaves P its bits.
        self._scales = [2.0 ** min(0, math.frexp(size(c))[1]) for c in transpose(start.basis)]
        self._radii = list(map(mul, start.radii, self._scales))
        basis = _scaled(start.basis, [1 / scale for scale in self._scales])
        self._point = [z.centre() for z in start.centre]
        self._p = self._basis = centres(basis)
        self._steps = 0
        self._errors: list[tuple[Matrix, Bounds]] = []
        self._bundles: list[tuple[Matrix, Bounds]] = []
        rows = zip(basis, start.centre, strict=True)
        self._width = [[entry.rad for entry in (*row, z)] for row, z in rows]  # |W − (P, 0)|
        self._record(self._width)
        self._pace = Pace(tape, aim, start.units)
        for a, b in pairwise(path):
            self._follow(b - a)

        errors = _sum_of_errors(self._p, self._errors)
        self.centre = [z.widened(row[-1]) for z, row in zip(self._point, errors, strict=True)]
        self._width = errors
        last = self._last_step(Disc(0, 0, slack))
        self.ends = last.ends
        self._multiply(last.derivative, [0.0] * len(self.ends))
        values, self.angles = tape.run(self.ends, self.angles)
        self.velocity = [values[at] for at in tape.groups[0]]

    def derivative(self, left: Matrix) -> Matrix:
        """left·Ξ·basis. Taking `left` in before the errors are summed keeps it narrow."""
        main = product(left, self._p)
        enclosure = [
            [entry.widened(error) for entry, error in zip(row, errors, strict=False)]
            for row, errors in zip(main, _sum_of_errors(main, self._errors), strict=True)
        ]
        return _scaled(enclosure, self._scales)

    def _follow(self, side: Disc) -> None:
        """Crosses one side in steps that are exact fractions of it."""
        left = whole = 2**48
        while left:
            self._steps += 1
            if self._steps >= STEPS:
                raise Stuck("transport: too many steps")
            values = self._values()
            while True:
                part = left // (int(side.upper() * left / whole / self._pace.longest()) + 1)
                if part <= 16:
                    raise Stuck("transport: the solution may be singular on the path")
                if self._advance(values, side * Disc.of(part / whole)):
                    break
            left -= part

    def _advance(self, values: Vector, h: Disc) -> bool:
        """Takes the step, unless it proves too long."""
        pace = self._pace
        for_one, for_all = pace.lengths(h)
        try:
            one = Reference(self._tape, self._point, self.angles, h, for_one)
            if not pace.accepts_reference(one, h, for_one):
                return False
            step = Step(one, values, self.angles, for_all)
        except (Undecided, OverflowError):
            pace.failed(h)
            return False
        if not pace.accepts_step(step, h, for_all):
            return False
        self._point = [z.centre() for z in step.image]
        self._multiply(step.derivative, [z.rad for z in step.image])
        return True

    def _last_step(self, h: Disc) -> Step:
        """Its order is low, as a rule. Picard's map may need a higher one."""
        values = self._values()
        _, length = self._pace.lengths(h)

        def step(length: Length) -> Step:
            one = Reference(self._tape, self._point, self.angles, h, length)
            return Step(one, values, self.angles, length)

        try:
            return step(length)
        except Undecided:
            return step(length._replace(order=length.order + 20))

    def _moduli(self) -> Bounds:
        """|W|."""
        return [
            [entry.upper() + error for entry, error in zip([*row, ZERO], errors, strict=True)]
            for row, errors in zip(self._p, self._width, strict=True)
        ]

    def _values(self) -> Vector:
        """The tape's run on a polydisc that holds the set now, by the mean value theorem."""
        radii = [sum(map(mul, row, [*self._radii, 1.0])) * UP for row in self._moduli()]
        hull = [z.widened(radius) for z, radius in zip(self._point, radii, strict=True)]
        values, self.angles = self._tape.run(hull, self.angles)
        self._pace.move_to(values)
        return values

    def _multiply(self, a: Matrix, rounding: list[float]) -> None:
        # The new P is the centre of A times the old one, rounded by at most 2 ULP in each entry.
        # So M differs from that centre by the rounding times the old inverse.
        columns = transpose(self._errors[-1][0])
        blur = [2 * ULP * sum(z.upper() for z in column) * UP for column in columns]
        radii = [[z.rad + more for z, more in zip(row, blur, strict=True)] for row in a]
        error = _times(radii, self._moduli())
        for row, more in zip(error, rounding, strict=True):
            row[-1] = (row[-1] + more) * UP
        self._p = centres(product(a, self._p))
        self._record(error)
        if len(self._errors) % WRAPS:
            m = [[z.modulus + more for z, more in zip(row, blur, strict=True)] for row in a]
            self._width = _plus(_times(m, self._width), error)
        else:
            self._width = _sum_of_errors(self._p, self._bundles)
        if max(z.rad for row in self._errors[-1][0] for z in row) > BLURRED:
            self._begin_again()

    def _begin_again(self) -> None:
        """Moves P by a little of the first basis. That and all errors so far become one δ."""
        old, errors = self._p, _sum_of_errors(self._p, self._errors)
        self._p = centres(difference(old, [[NUDGE * z for z in row] for row in self._basis]))
        for row, moves in zip(errors, difference(self._p, old), strict=True):
            row[:-1] = [(x + z.upper()) * UP for x, z in zip(row, moves, strict=False)]
        self._errors, self._bundles = [], []
        self._record(errors)
        self._width = errors

    def _record(self, error: Bounds) -> None:
        """On the way, errors are bundled by 8, 64 and so on. Only the end needs each by itself."""
        back = inverse(self._p, "transport: the derivative")
        self._errors.append((back, error))
        self._bundles.append((back, error))
        count = len(self._errors)
        while count % BUNDLE == 0:
            self._bundles[-BUNDLE:] = [(back, _sum_of_errors(self._p, self._bundles[-BUNDLE:]))]
            count //= BUNDLE
