"""Exact loops: the three closures and the normal part of docs/arguments/loops.md."""

import math
from typing import NamedTuple

from sympy import I, Rational

from ...argument import Finding
from ...branch import Sheets
from ...context import Context
from ...discs import ONE, ZERO, Disc
from ...expressions import Expr
from ...flow import Start, Transport
from ...identities import is_shown_zero, require_zero
from ...matrices import (
    Matrix,
    Vector,
    apply,
    eliminate,
    identity,
    inverse,
    krawczyk,
    minus,
    plus,
    product,
    solve,
    transpose,
)
from ...pace import Accuracy
from ...parser import Scope, decimal, find, is_function
from ...periods import Periods
from ...reduction import Reduction
from ...shape import Json
from ...structure import Subspace, affine_part, symmetry
from ...system import System
from ...tape import Tape
from ...values import algebraic
from ...verdicts import Stuck, Undecided, require, show
from .balance import require_balanced
from .group import Group

EXTRA_BITS = (0, 32, 80)  # beyond the witness's, in successive tries


class Closed(NamedTuple):
    base: Vector
    monodromies: list[Matrix]
    normal_parts: list[Matrix]


def radius_of(table: Json) -> float:
    """A float within 2^-53 of the stated radius, which each test's margin UP covers."""
    require(0 < decimal(table["radius"]) < 1e100, "witness: a radius must be positive")
    return float(table["radius"])


class Loops:
    """Reads a witness, and proves its exact identities. `check` does the rest."""

    def __init__(self, system: System, witness: Json, context: Context) -> None:
        self.system, self.witness, self.context = system, witness, context
        g, closure = system.graph, witness["closure"]
        require((closure == "polygon") == (system.matrix is not None), "witness: the wrong closure")
        require(("level" in witness) == (system.energy is not None), "level: energy needs a level")
        self.numbers = Scope(g, {})
        for name, number in witness.get("numbers", {}).items():
            taken = find(name, [*system.names, *system.parameters, "i", "I", "pi"])
            require(not taken and not is_function(name), f"witness: the name {name!a} is taken")
            symbol = g.number(*algebraic(number["polynomial"], self._value(number["near"])))
            self.numbers = Scope(g, self.numbers.names | {name: symbol})
        scope = Scope(
            g, self.numbers.names | dict(zip(system.names, system.variables, strict=True))
        )
        self.subspace = Subspace(system, witness.get("subspace", {}), scope)
        self.block = Subspace(system, witness.get("block", {}), scope)
        self.reduction = Reduction(system, witness, context)
        self.setting: Json = self.reduction.setting
        self.field = f = self.reduction.field
        assumed = witness.get("assumes_periods", True)
        self.periods = Periods(system, witness.get("periods", {}), assumed)
        self.shifts = [self.periods.shift(path.get("turns", {})) for path in witness["paths"]]
        if not assumed:
            require_balanced(system, witness)

        energy = [] if system.hamiltonian is None else [system.hamiltonian]
        integrals, hazards = system.read_integrals(witness.get("integrals", []))
        invariants, more = system.read_integrals(witness.get("invariants", []))
        self.hazards, self.invariants = hazards + more, energy + invariants
        self.integrals = (energy if len(self.subspace.free) > 1 else []) + integrals
        whole = Subspace(system, {}, scope)
        if "reduction" in witness:
            self._check_reduction(whole)
        self.periods.require_kept(energy + integrals + invariants, self.hazards)
        self.subspace.require_conserved(self.subspace.equations, "invariant subspace", f)
        self.subspace.require_conserved(self.integrals, "first integral", f)
        whole.require_conserved(self.invariants, "first integral", f)
        for shift in self.shifts:
            self.subspace.require_tangent(shift, "closure: a shift within the subspace")
        if "block" in witness:
            jacobian = g.jacobian(f, system.variables)
            images = [[g.dot(row, v) for row in jacobian] for v in transpose(self.block.directions)]
            across = [g.dot(row, v) for row in self.block.normals for v in [f, *images]]
            self.subspace.require_zero(across, "invariant block")
        self.integral_texts = [*witness.get("integrals", []), *witness.get("invariants", [])]
        self.home = self.subspace
        if closure == "reversor":
            self.home = Subspace(system, witness["fixed_set"], scope)
            self._check_reversor([scope.read(text) for text in witness["reversor"]])

    def _check_reduction(self, whole: Subspace) -> None:
        """docs/arguments/reduction.md, "Exact loops". What keeps f, gⱼ and φᵢ keeps f̃ too."""
        system, reduction = self.system, self.reduction
        require(system.energy is None and not system.levels, "level: reduced loops take none")
        reduction.require_symmetries(whole, [])
        whole.require_conserved(reduction.integrals, "first integral")
        components = [entry for field in reduction.fields for entry in field]
        self.periods.require_kept(components + reduction.slices, reduction.hazards)
        self.subspace.require_zero(reduction.slices, "slice: it must be 0 on the subspace")
        for e in reduction.slices:
            divided_out = any(is_shown_zero(system.graph, e - other) for other in self.invariants)
            require(divided_out, "slice: it is not among the invariants")

    def _check_reversor(self, images: list[Expr]) -> None:
        system, g, x = self.system, self.system.graph, self.system.variables
        require(len(images) == len(x), "reversor: each variable needs one image")
        self.mirror = d = affine_part(system, images, x)
        moved = symmetry(system, images, "reversor")
        require_zero(g, (moved(e) - y for e, y in zip(images, x, strict=True)), "reversor")
        reverses = (g.dot(row, self.field) + moved(f) for row, f in zip(d, self.field, strict=True))
        require_zero(g, reverses, "reversor")
        fixed = [e - y for e, y in zip(images, x, strict=True)]
        self.home.require_zero(fixed + self.subspace.equations, "fixed set")
        # x ↦ Rx + shift then fixes the target, which is the fixed set moved by half the shift.
        for shift in self.shifts:
            turned = (g.dot(row, shift) + entry for row, entry in zip(d, shift, strict=True))
            require_zero(g, turned, "fixed set")

    def _value(self, number: str | list[str]) -> Disc:
        g, s = self.system.graph, self.context.s
        require(isinstance(number, str) or s is not None, "witness: a polynomial needs a range")
        texts = [number] if isinstance(number, str) else number
        place = Rational(s or 0) + I * Rational(self.context.imaginary_s)
        powers = [(place**k).expand() for k in range(len(texts))]
        return g.value(g.dot(powers, map(self.numbers.read, texts)))

    def check(self) -> Finding:
        for extra_bits in EXTRA_BITS[:-1]:
            try:
                return self._check_with(extra_bits)
            except Stuck:
                raise
            except Undecided as error:
                self.context.progress(f"{error}; again with more bits")
        return self._check_with(EXTRA_BITS[-1])

    def _check_with(self, extra_bits: int) -> Finding:
        base, monodromies, normal_parts = self._close(extra_bits)
        group = Group(self.system, self.witness, normal_parts)
        enclosures = {
            "base_point": base,
            "sheets": Sheets(self.system).tape.results(base, None)[0],
            "monodromy": monodromies,
            "normal_part": normal_parts,
            "commutator": group.commutator,
            "eigenvalue_moduli": group.moduli,
        }
        return Finding(group.conclusions(self.context.version), base, enclosures)

    def _close(self, extra_bits: int) -> Closed:
        witness, system = self.witness, self.system
        given = {system.index(name): self._value(z) for name, z in witness["start"].items()}
        require(sorted(given) == self.home.free, "witness: the start must give the free variables")
        [base] = self.home.embedding.results([given[k] for k in self.home.free], None)
        self.paths = [list(map(self._value, path["vertices"])) for path in witness["paths"]]
        self.tape = self.reduction.tape(0)
        self.radius = radius_of(witness) if "radius" in witness else 0.0
        needed = -math.log2(self.radius) + 14 if self.radius else 0
        linear = system.matrix is not None
        matrix_bits = extra_bits + (
            witness["state_bits"] + 16 if linear else witness["matrix_bits"]
        )
        state_bits = extra_bits + max(int(needed), witness["state_bits"])
        aim = Accuracy(max(state_bits, matrix_bits), matrix_bits)
        self.aim = aim._replace(thrifty=False, bits_per_order=3.0) if extra_bits else aim
        if system.matrix is not None:
            require([system.index(name) for name in witness["pivots"]] == [0], "witness: pivots")
            monodromies = self._close_polygons(base[0], len(system.matrix))
            return Closed(base, monodromies, monodromies)
        close = self._close_by_reversor if "reversor" in witness else self._close_on_curve
        base, monodromies = close(self._on_level(base) if "level" in witness else base)
        return Closed(base, monodromies, self._normal_parts(base, monodromies))

    def _transports(self, centre: Vector, radii: list[float], paths: Matrix) -> list[Transport]:
        _, angles = self.tape.run(list(map(Disc.widened, centre, radii)), None)
        start = Start(centre, identity(len(centre)), radii, angles)
        tasks = [(self.tape, start, path, self.radius, self.aim) for path in paths]
        return self.context.run("path", Transport, tasks)

    def _close_polygons(self, time: Disc, n: int) -> list[Matrix]:
        paths = [[time, *path, time] for path in self.paths]
        ends = self._transports([time] + [ZERO] * n, [0.0] * (n + 1), paths)
        return [[row[1:] for row in end.derivative(identity(n + 1)[1:])] for end in ends]

    def _close_by_reversor(self, base: Vector) -> tuple[Vector, list[Matrix]]:
        """The unknowns are the free variables of the start, and then the end times."""
        g, count = self.system.graph, len(self.paths)
        directions = g.values(self.home.directions)
        spread = apply(directions, [Disc(0, 0, self.radius)] * len(self.home.free))
        equations = len(self.subspace.free) - len(self.home.free)
        require(count * equations == len(self.home.free) + count, "closure: it is not square")
        # In the subspace, any that many independent equations of the fixed set imply the others.
        normals = g.values(self.home.normals)
        within = product(normals, g.values(self.subspace.directions))
        normals = [normals[i] for i, _, _ in eliminate(within, len(within[0]))[:equations]]
        show(len(normals) == equations, "closure: the fixed set's equations may be dependent")

        ends = self._transports(base, [z.upper() for z in spread], [[ZERO, *p] for p in self.paths])
        values: Vector = []
        jacobian: Matrix = []
        for k, (end, shift) in enumerate(zip(ends, self.shifts, strict=True)):
            target = plus(base, [g.value(entry / 2) for entry in shift])
            values += apply(normals, minus(end.centre, target))
            by_start = product(end.derivative(normals), directions)
            for row, speed in zip(by_start, apply(normals, end.velocity), strict=True):
                jacobian.append(row + [speed if j == k else ZERO for j in range(count)])
        zero = krawczyk(values, jacobian, self.radius, "closure")
        d = g.values(self.mirror)
        halves = [end.derivative(identity(len(base))) for end in ends]
        monodromies = [product(d, solve(x, product(d, x))) for x in halves]
        return plus(base, apply(directions, zero[:-count])), monodromies

    def _on_level(self, base: Vector) -> Vector:
        system, g, level = self.system, self.system.graph, self.witness["level"]
        k, radius = system.index(level["variable"]), radius_of(level)
        require(k in self.subspace.free, "level: its variable is not free")
        along = transpose(self.subspace.directions)[self.subspace.free.index(k)]
        h = system.hamiltonian - system.energy
        slope = g.dot(g.jacobian([h], system.variables)[0], along)
        tape = Tape(g, system.variables, [h], [slope], system.hazards)

        def moved(by: Disc) -> Vector:
            return plus(base, [g.value(entry) * by for entry in along])

        slopes = tape.results(moved(Disc(0, 0, radius)), None)[1]
        [zero] = krawczyk(tape.results(base, None)[0], [slopes], radius, "level")
        for _ in range(3):  # Newton's method on discs keeps the zero.
            [value] = tape.results(moved(zero.centre()), None)[0]
            zero = zero.centre() - value / tape.results(moved(zero), None)[1][0]
        return moved(zero)

    def _close_on_curve(self, base: Vector) -> tuple[Vector, list[Matrix]]:
        system, g, free = self.system, self.system.graph, self.subspace.free
        k = system.index(self.witness["coordinate"])
        require(k in free, "closure: the coordinate is not free")
        require(len(self.integrals) == len(free) - 1, "closure: the curve needs k − 1 integrals")
        others = [
            v for j, v in zip(free, transpose(self.subspace.directions), strict=True) if j != k
        ]
        gradients = g.jacobian(self.integrals, system.variables)
        rows = [[g.dot(gradient, v) for v in others] for gradient in gradients]
        tape = Tape(g, system.variables, *rows, self.hazards + system.sheets + self.integrals)
        _, angles = tape.run(base, None)

        ends = self._transports(base, [0.0] * len(base), [[ZERO, *p] for p in self.paths])
        for end, shift in zip(ends, g.values(self.shifts), strict=True):
            miss = end.centre[k] - shift[k] - base[k]
            krawczyk([miss], [[end.velocity[k]]], self.radius, "closure")
            # On a convex set that holds both ends, on one branch, the integrals are injective.
            both = list(map(Disc.hull, base, minus(end.ends, shift)))
            inverse(tape.results(both, angles)[:-1], "closure: the Jacobian of the integrals")
            Sheets(system).require_same(end.angles, angles, "closure")
        return base, [end.derivative(identity(len(base))) for end in ends]

    def _normal_parts(self, base: Vector, monodromies: list[Matrix]) -> list[Matrix]:
        """On (⋂ ker dI) / span f, in the free variables of the block that are not pivots."""
        system, g, free = self.system, self.system.graph, self.block.free
        pivots = [system.index(name) for name in self.witness["pivots"]]
        usable = len(set(pivots) & set(free)) == len(pivots) == len(self.invariants) + 1
        require(usable, "normal part: each integral and f need one pivot")
        kept = [k for k in free if k not in pivots]
        require(len(kept) >= 2, "normal part: it is too small")
        gradients = g.jacobian(self.invariants, system.variables)
        tape = Tape(g, system.variables, self.field, *gradients, self.hazards + self.invariants)
        f, *differentials, _ = tape.results(base, None)

        directions = dict(zip(free, transpose(g.values(self.block.directions)), strict=True))
        basis = transpose([directions[k] for k in kept])
        if differentials:
            solved = transpose([directions[k] for k in pivots[:-1]])
            back = inverse(product(differentials, solved), "normal part: the integrals' pivots")
            basis = list(map(minus, basis, product(solved, back, differentials, basis)))
        show(f[pivots[-1]].lower() > 0, "normal part: f may vanish at its pivot")
        projection = [[ONE if j == k else ZERO for j in range(len(f))] for k in kept]
        for row, k in zip(projection, kept, strict=True):
            row[pivots[-1]] = -f[k] / f[pivots[-1]]
        return [product(projection, m, basis) for m in monodromies]
