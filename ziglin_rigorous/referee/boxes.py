"""A level, its boxes and the links between them: docs/arguments/horseshoe.md, under these."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from sympy import S

from .branch import Sheets
from .context import Context
from .discs import ONE, ZERO, Disc, dot
from .flow import Start
from .links import UNIT, Box, BoxMap, Link, check_link
from .matrices import (
    Vector,
    apply,
    identity,
    inverse,
    krawczyk,
    minus,
    norm,
    plus,
    product,
    solve,
    transpose,
)
from .pace import Accuracy
from .parser import Scope, decimal
from .periods import Periods
from .reduction import REDUCTION, Reduction
from .removable import Extension
from .shape import BITS, BRANCH, POSITIVE, TABLE, TEXT, TEXTS, TURNS, Json, Many
from .structure import Subspace
from .system import System
from .tape import Tape
from .values import exact_row, row
from .verdicts import Undecided, require, show

T = TypeVar("T")
BOX = {"centre": TEXT, "frame": TEXTS, "radii": TEXT}
LINK = {"to": range(4000), "vertices": TEXT, "slack": POSITIVE, "turns?": TURNS}
LEVEL = BITS | {
    "real": bool,
    "periods?": TABLE,
    "subspace?": TABLE,
    "levels?": Many(list, {"integral": TEXT, "value": TEXT}, 32),
    "branch?": BRANCH,
}
LEVEL_IN_VERSION_3 = LEVEL | {"reduction?": REDUCTION, "extended_by_continuity?": True}


class Level:
    """Reads the set M of a witness with boxes, and proves its exact identities."""

    def __init__(self, system: System, witness: Json, context: Context) -> None:
        self.system, self.witness, self.context = system, witness, context
        g, levels = system.graph, witness.get("levels", [])
        bound, symmetries = witness.get("subspace", {}), witness.get("reduction", [])
        require(system.matrix is None, "witness: a linear system has no boxes")
        self.integral_texts = [level["integral"] for level in levels]
        declared = set(self.integral_texts) <= set(system.integrals)
        require(declared or symmetries, "level: its integral is not declared")
        hidden = any(map(system.declares_constant_in, bound.values()))
        require(not hidden, "witness: the subspace or a slice uses a declared name")
        scope = Scope(g, dict(zip(system.names, system.variables, strict=True)))
        self.subspace = Subspace(system, bound, scope)
        self.periods = Periods(system, witness.get("periods", {}))
        self.reduction = reduction = Reduction(system, witness, context)
        self.setting: Json = reduction.setting | {
            "levels": [[level["integral"], level["value"]] for level in levels],
            "subspace": [list(pair) for pair in bound.items()],
            "extended_by_continuity": "extended_by_continuity" in witness,
        }
        self._extended = self.setting["extended_by_continuity"]
        require(not (self._extended and symmetries), "extension: it takes no reduction")
        nearby = self._extended and "almost_all_parameters" in witness
        require(not nearby, "almost all parameters: at a nearby value a 0/0 may be a pole")
        integrals, self.hazards = system.read_integrals(self.integral_texts)
        values = [system.constant(level["value"]) for level in levels]
        if system.energy is not None:
            integrals, values = [system.hamiltonian, *integrals], [system.energy, *values]
        self.equations = [e - value for e, value in zip(integrals, values, strict=True)]
        self.equations += self.subspace.equations + reduction.slices
        Subspace(system, {}, scope).require_conserved(
            integrals + reduction.integrals, "first integral"
        )
        self.subspace.require_conserved(self.subspace.equations, "invariant subspace")
        reduction.require_symmetries(self.subspace, integrals)
        data = self.equations + [entry for field in reduction.fields for entry in field]
        self.periods.require_kept(data, self.hazards + reduction.hazards)
        self.m = len(system.variables) - len(self.equations) - 1
        self.shifts = 0  # how many of them the links enclose
        if witness["real"]:
            data += self.periods.values.values()
            show(system.is_real() and all(map(g.is_real, data)), "real: a constant may not be real")

    @cached_property
    def _extension(self) -> Extension:
        return Extension(self.system)

    @cached_property
    def tape(self) -> Tape:
        return self._extension.tape if self._extended else self.reduction.tape(self.shifts)

    def boxes(self) -> list[Box]:
        g, x = self.system.graph, self.system.variables
        equations = list(self.equations)
        if self._extended and self.system.energy is not None:
            equations[0] = self._extension.hamiltonian - self.system.energy
        gradients = g.jacobian(equations, x)
        level = Tape(g, x, equations, *gradients, [S.Zero, *self.hazards])
        boxes = [self._box(table, level) for table in self.witness["boxes"]]
        # A level that holds by an identity on the subspace is among no equations.
        _, hazards = self.system.read_integrals(self.system.levels)
        try:
            Tape(g, x, hazards).run(boxes[0].hull(), None)
        except Undecided:
            raise Undecided("level: an integral that has one may be undefined on box 0") from None
        if self._extended:
            self._extension.require_dense(self.subspace, boxes[0].hull())
        return boxes

    def _box(self, table: Json, level: Tape) -> Box:
        n, m, s = len(self.system.variables), self.m, self.context.s
        centre, radii = row(table["centre"], s), row(table["radii"], s)
        columns = [row(text, s) for text in table["frame"]]
        sizes = {len(centre), len(radii) + 1, len(columns), *map(len, columns)}
        require(sizes == {n}, "witness: a box has the wrong size")
        positive = all(re > 0 and not im for re, im in exact_row(table["radii"], s))
        require(positive, "witness: a radius is not positive")
        scales = [*radii[:m], ONE, *radii[m:]]
        frame = [list(map(Disc.__mul__, entries, scales)) for entries in transpose(columns)]
        coordinates = inverse(frame, "box: the frame")
        across, leaving = [r[:m] for r in frame], [r[m + 1 :] for r in frame]

        def points(xi: Disc, w: Vector) -> Vector:
            return plus(centre, apply(frame, [xi] * m + [ZERO] + w))

        w, w_at_0, dw = [UNIT] * (n - m - 1), [], []
        self.reduction.require_across(points(UNIT, w))
        values, angles = self.tape.run(points(UNIT, w) + [ZERO] * self.shifts, None)
        f = [values[at] for at in self.tape.groups[0][:n]]
        show(dot(coordinates[m], f).lower() > 0, "box: the flow may be tangent to it")
        if self.witness["real"]:
            texts = [table["centre"], *table["frame"]]
            require(not any(im for t in texts for _, im in exact_row(t, s)), "real: a box is not")
            # These radicands are real, and lie in discs that miss 0.
            positive = all(abs(angles[str(u)]) < 1 for u in self.system.radicands)
            require(positive, "real: a radicand is not positive on a box")
        if w:
            at_centre = level.results(centre, None)[0]
            gradient = level.results(points(UNIT, w), None)[1:-1]
            on_section = plus(at_centre, apply(product(gradient, across), [UNIT] * m))
            w = w_at_0 = krawczyk(on_section, product(gradient, leaving), 1.0, "level")
            for _ in range(4):  # Newton's method on discs keeps w(0).
                guess = [z.centre() for z in w_at_0]
                gradient = level.results(points(ZERO, w_at_0), None)[1:-1]
                miss = transpose([level.results(points(ZERO, guess), None)[0]])
                w_at_0 = minus(guess, transpose(solve(product(gradient, leaving), miss))[0])
            gradient = level.results(points(UNIT, w), None)[1:-1]
            dw = [
                [-z for z in r]
                for r in solve(product(gradient, leaving), product(gradient, across))
            ]
        chart = [*identity(m), [ZERO] * m, *dw]
        start = Start(points(ZERO, w_at_0), frame, [norm([r]) for r in chart], angles)
        return Box(centre, coordinates, start, chart, angles)

    def links(self, name: str, cycle: list[Json], boxes: list[Box]) -> list[Link]:
        stops = [0] + [link["to"] for link in cycle]
        require(max(stops) < len(boxes) and stops[-1] == 0, "cycles: one does not return")
        return [
            self.link(f"link {k + 1} of {name}", boxes[stops[k]], table, boxes)
            for k, table in enumerate(cycle)
        ]

    def link(self, name: str, source: Box, table: Json, boxes: list[Box]) -> Link:
        g, s = self.system.graph, self.context.s
        path, slack = row(table["vertices"], s), decimal(table["slack"])
        require(0 < slack < 1e100 and len(path) <= 1000, "witness: a link is malformed")
        if self.witness["real"]:
            (time, imaginary), *more = exact_row(table["vertices"], s)
            straight = time > slack and not imaginary and not more
            require(straight, "real: a path is not one real segment beyond its slack")
        turns = list(map(g.value, self.periods.shift(table.get("turns", {}))))
        longest = path[-1] + Disc.of(slack)
        return Link(name, source, boxes[table["to"]], path, float(slack), turns, longest)

    def follow(self, links: list[Link], test: Callable[[BoxMap], T]) -> list[T]:
        """Proves that each lands, and tests its map."""
        aim = Accuracy(self.witness["state_bits"], self.witness["matrix_bits"])
        sheets = Sheets(self.system)
        tasks = [(self.tape, sheets, link, aim, self.witness["real"], test) for link in links]
        return self.context.run("link", check_link, tasks)
