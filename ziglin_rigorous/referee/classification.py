"""A classification: docs/arguments/classification.md. `CHECKED` says how much of it."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from .arguments import argument_of
from .branch import real_point
from .conclusions import conclusion, filled
from .context import Context
from .discs import BITS, Disc
from .periods import Periods
from .ranges import PLACE, Family, check_cover, periods_of
from .shape import Json
from .spelling import compact, plain
from .system import System
from .tape import Tape
from .theorem import Theorem, establish
from .verdicts import require, show

# Exact points of |s| = 1, anticlockwise.
RIM = [
    (Fraction(x, 5), Fraction(y, 5))
    for x, y in [(5, 0), (3, 4), (-3, 4), (-5, 0), (-3, -4), (3, -4)]
]
CHECKED = (
    "It checks the cover and each integrable value in full, and one value of each piece. On a disc "
    "it checks the exact identities for all values, and the loops and their moduli at "
    f"{len(RIM)} points of the rim, over which the entry winds once. That is all: it checks no "
    "other value, does not prove that a disc has one zero, and does not read the statement."
)
Bounds = tuple[Fraction, Fraction]


def _check_family(system: System) -> None:
    require(system.matrix is None, "family: the system is linear")
    require(system.energy is None and not system.levels, "family: the system has a level")
    require(not system.sheets, "family: a root or logarithm is not constant")


def _bounds(system: System, parameter: str) -> Bounds:
    g, value = system.graph, system.parameters[plain(parameter)]
    if value.is_Rational:
        return Fraction(value.p, value.q), Fraction(value.p, value.q)
    show(g.is_real(value), "integrable value: it may not be real")
    z = g.value(value)
    centre, rad = Fraction(z.re, 2**BITS), Fraction(z.rad)
    return centre - rad, centre + rad


def _check_places(table: Json, values: list[Bounds]) -> None:
    decide = require if all(low == high for low, high in values) else show
    a, b = map(Fraction, table["interval"])
    decide(all(a <= low and high <= b for low, high in values), "integrable value: it is outside")
    rising = all(one[1] < other[0] for one, other in pairwise(values))
    decide(rising, "integrable value: they do not rise")
    for piece in table["pieces"]:
        a, b = map(Fraction, piece["interval"])
        held = [a < low and high < b for low, high in values if a <= high and low <= b]
        if "entry" in piece:
            decide(held == [True], "disc: it must hold one value, strictly inside")
        else:
            decide(not held, "cover: a piece holds an integrable value")


def _check_value(system: System, witness: Json, context: Context) -> Json:
    """That it is integrable in the theorem's sense. Gives the conclusion of its integrals."""
    require(witness["argument"] == "integrals", "integrable value: it has no explicit integrals")
    [found] = establish(system.table, witness, context).conclusions
    require(found["kind"] == "integrable", "integrable value: the set is not complete")
    require("own_roots" not in found, "meromorphic: an integral has a root or logarithm")
    g, energy = system.graph, [] if system.hamiltonian is None else [system.hamiltonian]
    integrals, _ = system.read_integrals(witness["integrals"])
    brackets = [entry for row in system.brackets for entry in row]
    atoms = [g.atoms[s] for s in g.parts(integrals + energy + brackets + system.field)]
    inner = g.parts(atom.argument for atom in atoms if atom.kind in ("exp", "sin", "cos"))
    divides = any(g.atoms[s].kind == "inverse" and g.variables_in(s) for s in inner)
    require(not divides, "meromorphic: the argument of an exp, sin or cos has a denominator")
    if not system.canonical:
        point = real_point(system, witness["point"], "point")
        [f] = Tape(g, system.variables, system.field).results(point, None)
        show(any(z.lower() > 0 for z in f), "integrable value: the field may be 0 at the point")
    return found


def _sample_disc(family: Family, k: int) -> Theorem:
    piece = family.pieces[k]
    witness, (row, column) = piece["witness"], piece["entry"]
    further = {"algebra", "no_common_eigenvector", "almost_all_parameters"} & set(witness)
    plain_loops = witness["argument"] == "loops" and not further and "energy" not in piece
    require(plain_loops, "disc: it takes plain loops, and no energy")
    # Reading a witness proves its identities, here with the parameter as a symbol.
    free = System(family.table, [family.parameter])
    context = replace(family.context, parameter=family.parameter, s=PLACE)
    argument_of(witness, context.version).read(free, witness, context)

    ratios = []
    for s in RIM:
        theorem = family.sample(k, *s)
        commutator = theorem.enclosures["commutator"]
        require(max(row, column) <= len(commutator), "disc: the normal part has no such entry")
        ratios.append(commutator[row - 1][column - 1] / Disc.of(*s))
    show(all(z.lower() > 0 for z in ratios), "zero count: the entry may be 0 on the rim")
    # Rouché's inequality puts c(s)/s in a half-plane, so that this sum is 0 for any points.
    angle = sum((b / a).argument(0)[0] for a, b in pairwise([*ratios, ratios[0]]))
    show(abs(angle) < math.pi, "zero count: the entry does not wind once over points of the rim")
    return theorem


def sample_classification(file: Json, context: Context) -> Theorem:
    table, covered, family = file["range"], check_cover(file["range"]), Family(file, context)
    free, entries = System(family.table, [family.parameter]), table["integrable"]
    systems = [System(family.at(entry["value"])) for entry in entries]
    for system in [free, *systems]:
        _check_family(system)
        kinds = [(one.names, one.canonical, bool(one.brackets)) for one in (system, free)]
        require(kinds[0] == kinds[1], "integrable value: there the system is of another kind")
    _check_places(table, [_bounds(system, family.parameter) for system in systems])
    found = [
        _check_value(system, entry["witness"], context)
        for system, entry in zip(systems, entries, strict=True)
    ]

    sense = "Liouville" if free.canonical else "Bogoyavlensky"
    theorems = []
    for k, piece in enumerate(family.pieces):
        require("reduction" not in piece["witness"], "claim: a piece has a reduction")
        require("extended_by_continuity" not in piece["witness"], "extension: a piece has one")
        theorems.append(_sample_disc(family, k) if "entry" in piece else family.sample(k))
        excluded = any(
            (one["kind"], one.get("where")) == ("not integrable", "phase space")
            and one["sense"] in (sense, "Bogoyavlensky")
            for one in theorems[-1].conclusions
        )
        require(excluded, "claim: a piece does not exclude integrability in phase space")

    periods = periods_of(theorems)
    for system, one in zip(systems, found, strict=True):
        periodic = [(name, compact(text)) for name, text in one.get("periodic", [])]
        for name, text in periods:
            require((name, text) in periodic, f"period: a value's integrals lack that of {name}")
            Periods(system, {name: text}).require_meant()
    integrable_at = [
        {"value": entry["value"], "integrals": entry["witness"]["integrals"]} for entry in entries
    ]
    decided = [list(map(str, pair)) for pair in covered]
    own = conclusion("classification", sense=sense, integrable_at=integrable_at, decided=decided)
    return Theorem("classification", filled({"periods": periods}), [own], lambda results: {})
