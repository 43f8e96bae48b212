"""From a system and one witness to the claim, and the enclosures that go with it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .branch import Sheets, check_branch
from .context import Context
from .group import Group
from .horseshoe import Horseshoe
from .loops import Loops
from .parser import find
from .shape import Json
from .spelling import tokens
from .system import System
from .verdicts import Undecided, require, show

EXTRA_BITS = (0, 32, 80)  # beyond the witness's, in successive tries


class Theorem(NamedTuple):
    claim: Json
    enclosures: Json  # discs, under the keys of a certificate's `results`


def _by_loops(loops: Loops, extra_bits: int) -> Theorem:
    base, monodromies, normal_parts = loops.close(extra_bits)
    group = Group(loops.system, loops.witness, normal_parts)
    enclosures = {
        "base_point": base,
        "sheets": Sheets(loops.system).tape.results(base, None)[0],
        "monodromy": monodromies,
        "normal_part": normal_parts,
        "commutator": group.commutator,
        "eigenvalue_moduli": group.moduli,
    }
    return Theorem(
        {"argument": "monodromy", "claims": ["not integrable"]} | group.claim, enclosures
    )


def _with_enough_bits(loops: Loops) -> Theorem:
    for extra_bits in EXTRA_BITS[:-1]:
        try:
            return _by_loops(loops, extra_bits)
        except Undecided as error:
            if str(error).startswith("transport"):
                raise
            loops.context.progress(f"{error}; again with more bits")
    return _by_loops(loops, EXTRA_BITS[-1])


def _check_almost_all(given: System, witness: Json, names: Sequence[str], context: Context) -> None:
    """Conditions 2 to 5 of docs/galois.md."""
    hypothesis = "almost all parameters"
    independent = len(set(names) & set(given.independent)) == len(names)
    require(independent, f"{hypothesis}: these are not independent parameters")
    used = {*witness.get("integrals", []), *witness.get("invariants", [])}
    require(used <= set(given.integrals), f"{hypothesis}: an integral is not declared")
    system = System(given.table, names)
    require(system.names == given.names and not system.sheets, f"{hypothesis}: it is not rational")
    argument = (Horseshoe if "argument" in witness else Loops)(system, witness, context)
    g, x = system.graph, system.variables
    integrals, hazards = system.read_integrals(system.integrals)
    new = any(g.variables_in(s) & set(x) for s in hazards if s not in system.hazards)
    require(not new, f"{hypothesis}: an integral has a denominator of its own")
    energy = [] if system.hamiltonian is None else [system.hamiltonian]
    for s in g.parts(system.field + system.hazards + energy + integrals + hazards):
        kind, u, _ = g.atoms[s]
        if kind in ("exp", "sin", "cos"):
            affine = not any(map(g.variables_in, g.jacobian([u], x)[0]))
            require(affine and g.variables_in(u) <= set(x), f"{hypothesis}: it is not rational")
    moving = any(map(g.variables_in, argument.periods.values.values()))
    require(not moving, f"{hypothesis}: a period holds one of them")


def establish(table: Json, witness: Json, version: int, context: Context) -> Theorem:
    context.progress("exact identities")
    system = System(table, varying=context.parameter)
    argument = (Horseshoe if "argument" in witness else Loops)(system, witness, context)
    if version == 1:
        old = not {"energy", "definitions", "metric", "brackets", "equations"} & set(table)
        require(old and ("matrix" in table or "time" not in table), "system: it needs version 2")
        words = [word for text in argument.periods.texts.values() for word in tokens(text)]
        clash = any(find(word, [*system.parameters, *system.names]) for word in words)
        require(not clash, "period: in version 1 it may not use a declared name")
    elif context.s is None:
        require(("branch" in witness) == bool(system.sheets), "branch: it goes with roots")
    # A reader takes cbrt for the real root, which it is only on a tied branch.
    tied = "real_point" in witness.get("branch", {})
    require(tied or not system.graph.cube_roots, "branch: a cbrt is not tied to a real point")
    if names := witness.get("almost_all_parameters"):
        _check_almost_all(system, witness, names, context)

    if isinstance(argument, Horseshoe):
        claim = {"argument": "horseshoe"} | argument.check()
        base, enclosures = argument.base, {"times": argument.times}
    else:
        claim, enclosures = _with_enough_bits(argument)
        base = enclosures["base_point"]

    if "branch" in witness:
        claim |= check_branch(system, witness["branch"], base)
    if context.s is not None:
        angles = Sheets(system).tape.run(base, None)[1].values()
        show(max(angles, default=0) <= math.pi, "branch: a root may not start as the principal one")
    if names:
        decided = claim.get("further_integrals_at_most") == 0 and context.s is None
        require(decided, "almost all parameters: it needs a count of 0, and no range")
    claim |= {"energy": str(table.get("energy", "")), "periods": argument.periods.claim()}
    claim["almost_all_parameters"] = names
    return Theorem({key: v for key, v in claim.items() if v or v == 0}, enclosures)
