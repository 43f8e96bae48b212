"""Validated integration: Taylor's formula with Lagrange's remainder, and a Lohner-type set.

**One step**, in its own time τ ∈ [0, 1]. Write xₖ(X) for the k-th Taylor coefficient of the
solutions that start in X. While a solution stays in a convex set Z, Taylor's formula puts it in
x₀(X) + x₁(X) τ + … + x_q(Z) τ^q, with Z in the last term alone. So if that lies strictly inside Z
for all τ, it never leaves. The remainder at any order is then a coefficient on Z. That of Ξ is
Ξ_q(Z) times an average of Ξ(τ). A sum in f that cancels is far narrower along the solutions than on
a polydisc round them. It is then enclosed by its own Taylor formula, as one more variable would be.

**Many steps.** Let W be the derivative of the flow times a basis, with one more column for the
error of the reference point. A step multiplies W by a matrix in its enclosure A. With exact
matrices Pⱼ near W, put Mⱼ = Pⱼ Pⱼ₋₁⁻¹ and δⱼ = Wⱼ − Mⱼ Wⱼ₋₁. Then Wₖ = (Pₖ, 0) + Σⱼ Pₖ Pⱼ⁻¹ δⱼ,
and no error is wrapped in a box more than once.
"""

from dataclasses import dataclass
from itertools import pairwise
from operator import mul
from typing import NamedTuple

from .discs import BITS, ONE, UP, ZERO, Disc
from .matrices import Matrix, Vector, centres, difference, inverse, product, size
from .series import Expansion, Series, cauchy
from .tape import Angles, Tape
from .verdicts import Undecided, show

STEPS = 20_000
GUARD_BITS = 36
BITS_PER_ORDER = 2.6
BUNDLE = 8
HALF = Disc.of(0.5)
Bounds = list[list[float]]


class Accuracy(NamedTuple):
    """The bits that a step aims for. They affect only the width of enclosures."""

    state: int
    matrix: int


def _majorants(rows: list[list[tuple[Series, int]]], d: list[float], order: int) -> Bounds:
    """For each row, bounds on |Ξₖ|·d up to this order, from (k + 1) Ξₖ₊₁ = Σ (h·Df)ₗ Ξₖ₋ₗ."""
    result = [[weight] for weight in d]
    for k in range(order):
        for row, bounds in zip(rows, result, strict=True):
            total = sum(sum(map(mul, a.upper, result[j][k::-1])) for a, j in row)
            bounds.append(total / (k + 1) * UP + 1e-200)
    return result


class Step:
    """Proves that all solutions from `starts` exist for the time h."""

    def __init__(self, tape: Tape, starts: Vector, angles: Angles, h: Disc, aim: Accuracy) -> None:
        self.tape, self.angles, self.h = tape, angles, h
        self.q = q = int(aim.matrix / BITS_PER_ORDER) + 2
        self.p = max(q, int(aim.state / BITS_PER_ORDER) + 1)
        guard = GUARD_BITS + 2 * int(size(starts)).bit_length()
        self.bits = min(BITS, max(aim) + guard)
        self.near = near = Expansion(tape, starts, h, min(BITS, aim.matrix + guard))
        near.solve(q)
        self.rows = near.matrix(q - 1)
        scale = max(1.0, size(starts[: len(near.state)]))
        margins: dict[int, float] = {}

        def sweep(at: int, spare: float) -> Disc:
            """For k ≥ 1, τᵏ lies in the disc of radius 1/2 round 1/2."""
            y = near.series[at]
            middle = y.total(0, 1) + y.total(1, q - 1) * HALF
            swept = middle.widened(sum(y.upper[1 : q - 1]) / 2 * UP)
            margins[at] = swept.rad / 64 + spare + scale * 2.0 ** (8 - aim.matrix)
            return swept.widened(margins[at])

        def narrow(at: int, value: Disc) -> Disc:
            if at < len(near.series) and (swept := sweep(at, value.rad / 256)).rad < value.rad / 2:
                return swept
            margins.pop(at, None)
            return value

        tube = [sweep(at, 0) for at in range(len(near.state))]
        far = Expansion(tape, tape.run(tube, angles, narrow=narrow)[0], h, self.bits)
        self.remainders = [x.upper[self.p] for x in far.solve(self.p)]
        rows = far.matrix(q)
        inside = all(far.series[at].upper[q - 1] * UP < margin for at, margin in margins.items())
        show(inside, "no a-priori enclosure was found")

        # Ξ is measured in weights d that follow the scales of the variables: |Ξ_q(Z)|·d ≤ θ·d.
        self.weights = [sum(bounds) for bounds in _majorants(rows, [1.0] * len(rows), q)]
        last = [bounds[q] for bounds in _majorants(rows, self.weights, q)]
        self.theta = [bound / d * UP for bound, d in zip(last, self.weights, strict=True)]
        show(all(bound < 0.5 for bound in self.theta), "the variational equation is too fast")
        self.excess: float = max(
            (max(self.remainders) / scale * 2.0**aim.state) ** (1 / self.p),
            (max(self.theta) * 2.0**aim.matrix) ** (1 / q),
        )

    def image(self, point: Vector) -> Vector:
        """The end of the solution from one point among the starts."""
        values, _ = self.tape.run(point, self.angles, self.tape.ends[0])
        state = Expansion(self.tape, values, self.h, self.bits).solve(self.p - 1)
        return [x.total().widened(r) for x, r in zip(state, self.remainders, strict=True)]

    def derivative(self) -> Matrix:
        """Ξ(1) for all starts."""
        rows, bits = self.rows, self.near.bits
        result: Matrix = [[] for _ in rows]
        for start in range(len(rows)):
            column = [Series(bits, ONE if i == start else ZERO) for i in range(len(rows))]
            factors = [[(a, column[j]) for a, j in row] for row in rows]
            for k in range(self.q - 1):
                for entry, pairs in zip(column, factors, strict=True):
                    entry.push(cauchy(pairs, k), bits, k + 1)
            # The largest |Ξᵢ(τ)|/dᵢ is at most that of the polynomial, plus half itself.
            largest = (
                2 * UP * max(sum(x.upper) / d for x, d in zip(column, self.weights, strict=True))
            )
            for row, x, theta, d in zip(result, column, self.theta, self.weights, strict=True):
                row.append(x.total().widened(theta * d * largest))
        return result


def _bound(a: Matrix, b: Bounds) -> Bounds:
    """|a|·b."""
    moduli = [[entry.upper() for entry in row] for row in a]
    columns = list(zip(*b, strict=True))
    return [[sum(map(mul, row, column)) * UP for column in columns] for row in moduli]


def _sum_of_errors(left: Matrix, errors: list[tuple[Matrix, Bounds]]) -> Bounds:
    """Σⱼ |left·Pⱼ⁻¹| |δⱼ|."""
    total = [[0.0] * (len(left[0]) + 1) for _ in left]
    for back, error in errors:
        for row, more in zip(total, _bound(product(left, back), error), strict=True):
            row[:] = [(x + y) * UP for x, y in zip(row, more, strict=True)]
    return total


@dataclass
class Start:
    """The points centre + basis·z with |zᵢ| ≤ radii[i], on the branch of these angles."""

    centre: Vector
    basis: Matrix
    radii: list[float]
    angles: Angles


class Transport:
    """Follows a set of starts along a polygon in time, and then through a disc of radius `slack`.

    `centre` is the end of the centre's solution at the last vertex. `ends`, `velocity`, `angles`
    and `derivative` hold for all starts and all times in the last disc.
    """

    def __init__(self, tape: Tape, start: Start, path: Vector, slack: float, aim: Accuracy) -> None:
        aim = Accuracy(*(min(bits, BITS - 2 * GUARD_BITS) for bits in aim))
        self._tape, self._radii, self.angles = tape, start.radii, start.angles
        self._point = [z.centre() for z in start.centre]
        self._p = centres(start.basis)
        self._errors: list[tuple[Matrix, Bounds]] = []
        self._bundles: list[tuple[Matrix, Bounds]] = []
        rows = zip(start.basis, start.centre, strict=True)
        self._record([[entry.rad for entry in (*row, z)] for row, z in rows])
        length = 1 / 16
        for a, b in pairwise(path):
            length = self._follow(b - a, length, aim)

        errors = _sum_of_errors(self._p, self._errors)
        self.centre = [z.widened(row[-1]) for z, row in zip(self._point, errors, strict=True)]
        self._width = errors
        last = Step(tape, self._values(), self.angles, Disc(0, 0, slack), Accuracy(0, aim.matrix))
        self.ends = [
            x.total(0, last.p).widened(r)
            for x, r in zip(last.near.state, last.remainders, strict=True)
        ]
        self._multiply(last.derivative(), [0.0] * len(self.ends))
        values, self.angles = tape.run(self.ends, self.angles)
        self.velocity = [values[at] for at in tape.groups[0]]

    def derivative(self, left: Matrix) -> Matrix:
        """left·Ξ·basis. Taking `left` in before the errors are summed keeps it narrow."""
        main = product(left, self._p)
        return [
            [entry.widened(error) for entry, error in zip(row, errors, strict=False)]
            for row, errors in zip(main, _sum_of_errors(main, self._errors), strict=True)
        ]

    def _follow(self, side: Disc, length: float, aim: Accuracy) -> float:
        """Crosses one side in steps that are exact fractions of it. Gives the next length."""
        left = whole = 2**48
        while left:
            show(len(self._errors) < STEPS, "transport: too many steps")
            values = self._values()
            while True:
                steps = int(side.upper() * left / whole / length) + 1
                part = left // steps
                show(part > 16, "transport: the solution may be singular on the path")
                try:
                    step = Step(self._tape, values, self.angles, side * Disc.of(part / whole), aim)
                except (Undecided, OverflowError):
                    length = side.upper() * part / whole / 2
                    continue
                # Shortening a step also narrows its tube, so the remainder falls faster than hᵖ.
                best = 0.96 * side.upper() * part / whole / max(step.excess, 1e-9) ** 0.7
                length = min(2 * length, max(best, length) if step.excess < 0.9 else best)
                if step.excess < 1.08:
                    break
            image = step.image(self._point)
            self._point = [z.centre() for z in image]
            self._multiply(step.derivative(), [z.rad for z in image])
            left -= part
        return length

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
        return values

    def _multiply(self, a: Matrix, rounding: list[float]) -> None:
        moduli, back = self._moduli(), self._errors[-1][0]
        self._p = centres(product(a, self._p))
        error = _bound(difference(a, product(self._p, back)), moduli)
        for row, more in zip(error, rounding, strict=True):
            row[-1] = (row[-1] + more) * UP
        self._record(error)

    def _record(self, error: Bounds) -> None:
        """On the way, errors are bundled by 8, 64 and so on. Only the end needs each by itself."""
        back = inverse(self._p, "transport: the derivative")
        self._errors.append((back, error))
        self._bundles.append((back, error))
        count = len(self._errors)
        while count % BUNDLE == 0:
            self._bundles[-BUNDLE:] = [(back, _sum_of_errors(self._p, self._bundles[-BUNDLE:]))]
            count //= BUNDLE
        self._width = _sum_of_errors(self._p, self._bundles)
