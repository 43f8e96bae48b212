"""One step of validated integration, in its own time τ ∈ [0, 1].

It sums the Taylor series of one reference solution, and that of Ξ for all starts in a polydisc.
`tails` proves that they converge, and bounds what is left out.
"""

from .discs import Disc
from .expansion import Centres, Length, Solutions
from .matrices import Matrix, Vector, transpose
from .tails import Tails, missed_tails
from .tape import Angles, Tape, angle_in_sector


class Reference:
    """The polynomial p from a point. `rests` says by how much its order is too low."""

    def __init__(self, tape: Tape, point: Vector, angles: Angles, h: Disc, length: Length) -> None:
        self.p = Centres(tape, tape.run(point, angles, tape.ends[0])[0], h, length)
        self.rests = missed_tails(self.p)


class Step:
    """Proves that all solutions from some starts exist for the time h, within the same sectors.

    `values` is the tape's run on the starts, a polydisc round the reference's point. `image` is the
    end of that point's solution. `ends` and `derivative`, which is Ξ, hold for all. For each entry
    of Ξ, `rests` is what its series omits, and `sizes` the sum of the other moduli.
    """

    def __init__(self, one: Reference, values: Vector, angles: Angles, length: Length) -> None:
        every = Solutions(one.p, values, length)
        tails = Tails(one.p, one.rests, every)
        for kind, u, *more in every.tape.operations:
            if kind == "log":
                angle_in_sector(values[u].widened(sum(tails.bounds[u][1:])), angles[more[1]])

        def ends(radii: list[list[float]], rests: list[float]) -> Vector:
            parts = zip(one.p.state, radii, rests, strict=True)
            return [x.total(sum(r) + rest) for x, r, rest in parts]

        self.image, self.ends = ends(every.drift, tails.drift), ends(every.spread, tails.spread)
        self.rests, rows = transpose(tails.columns), transpose(every.columns)
        self.sizes = [[sum(y.upper) for y in row] for row in rows]
        self.derivative: Matrix = [
            [y.total(rest) for y, rest in zip(row, rests, strict=True)]
            for row, rests in zip(rows, self.rests, strict=True)
        ]
