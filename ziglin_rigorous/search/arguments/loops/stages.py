"""The stages on which a search for loops can play: exact structures of one system."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations, islice, product
from typing import Any

import numpy as np

from ....system.context import precision
from ....system.exact.graph import Node
from ...numerics.angles import Angles, find_angles, sample_points
from ...numerics.arrays import Array, largest
from ...numerics.float_system import FloatSystem
from ...symmetries.along_axes import axis_reversors, axis_subspaces
from ...symmetries.flats import FLOAT_BITS, Affine, exact_text, solution_set, whole_space
from ...symmetries.quotient import Quotient
from ...symmetries.tilted import POLISHED_BITS, tilted_reversors, tilted_subspaces

_MOST_STAGES, _MOST_PAIRS = 48, 200_000
_MOST_VARIABLES_FOR_CHARTS = 16
"""A larger system is searched for graphs over one set of variables, as each costs a second."""


@dataclass(frozen=True)
class Stage:
    """An invariant curve's subspace, or a reversor with the subspace on which it is used."""

    closure: str
    table: dict[str, Any]
    """The exact entries of the witness."""
    subspace: Affine
    starts: Affine
    """Where base points lie."""
    reversor: Affine | None = None

    def describe(self) -> str:
        if self.closure == "polygon":
            return "loops round the singularities"
        bound = self.table.get("subspace", {})
        where = ", ".join(f"{name} = {image}" for name, image in bound.items())
        if self.reversor is None:
            return f"the invariant set {where or 'of all points'}"
        return f"the reversor ({', '.join(self.table['reversor'])})" + (where and f" on {where}")


class Stages:
    """Tilted stages cost far more than those along the axes, so they are found on demand."""

    def __init__(self, system: FloatSystem, integrals: Sequence[str] = ()) -> None:
        """Any `integrals` take the place of the declared ones."""
        self.system, self.reduction = system, Quotient()
        self.angles: Angles = find_angles(system)
        self._points = sample_points(system, np.random.default_rng(1), 3)
        equations = system.equations
        self._energy = [] if equations.energy_function is None else [equations.energy_function]
        declared = zip(equations.integral_texts, equations.integrals, strict=True)
        given = [(text, equations.parse(text, "integrals")) for text in integrals] or declared
        self._given = {text: node for text, node in given if node not in self._energy}
        most = 1 + len(self._energy) + len(self._given)
        self._curve_dimensions = [
            k
            for k in range(1 + len(self._energy), min(most, system.dimension - 1) + 1)
            if k % 2 == 0 or equations.hamiltonian is None
        ]

    def at(self, parameter: float) -> Stages:
        """The same stages for another member of a family."""
        other = copy.copy(self)
        other.system = self.system.at(parameter)
        other.angles = self.angles.at(other.system)
        return other

    @cached_property
    def _axis_reversors(self) -> list[Affine]:
        return axis_reversors(self.system, self.angles)

    @cached_property
    def _axis_subspaces(self) -> dict[int, list[Affine]]:
        dimensions = {*self._curve_dimensions, *([4] if self.system.dimension > 4 else [])}
        found = {k: axis_subspaces(self.system, self.angles, k) for k in dimensions}
        return {4: [whole_space(4)] if self.system.dimension == 4 else []} | found

    @cached_property
    def axis(self) -> list[Stage]:
        if self.system.equations.is_linear:
            size = self.system.dimension
            times = Affine(np.diag(np.eye(size, dtype=complex)[0]), np.zeros(size, complex))
            return [Stage("polygon", {}, times, times)]
        return self._stages(self._axis_subspaces, self._axis_reversors, [], FLOAT_BITS)

    @cached_property
    def tilted(self) -> list[Stage]:
        if self.system.equations.is_linear:
            return []
        system, random = self.system, np.random.default_rng(2)
        subspaces: dict[int, list[Affine]] = {4: []}
        for dimension in sorted({*self._curve_dimensions, 4} & {*range(system.dimension)}):
            found = subspaces.setdefault(dimension, [])
            charts = 4 if system.dimension <= _MOST_VARIABLES_FOR_CHARTS else 1
            for free in self._free_variables(dimension)[:charts]:
                known = self._axis_subspaces[dimension] + [flat.rounded() for flat in found]
                for flat in tilted_subspaces(system, random, free, known):
                    with precision(POLISHED_BITS + 64):
                        same = solution_set(flat)
                    if same and not any(same.rounded().matches(other) for other in known):
                        found.append(same)
        useful = system.equations.energy is None and (subspaces[4] or self._axis_subspaces[4])
        small = system.dimension <= 6 and useful
        reversors = tilted_reversors(system, random, self._axis_reversors) if small else []
        # Quarter turns are floats, and too coarse to go with polished numbers.
        plain = [m for m in self._axis_reversors if not m.offset.any()]
        through_zero = [m for m in self._axis_subspaces[4] if not m.offset.any()]
        return self._stages(
            subspaces, plain + reversors, product(through_zero, reversors), POLISHED_BITS
        )

    def _free_variables(self, dimension: int) -> list[list[int]]:
        if self.system.equations.hamiltonian is None:
            return [list(free) for free in combinations(range(self.system.dimension), dimension)]
        half = self.system.dimension // 2
        return [[*q, *(k + half for k in q)] for q in combinations(range(half), dimension // 2)]

    def _stages(
        self,
        subspaces: dict[int, list[Affine]],
        reversors: Sequence[Affine],
        more_pairs: Iterable[tuple[Affine, Affine]],
        bits: int,
    ) -> list[Stage]:
        flats = [flat for k in self._curve_dimensions for flat in subspaces[k]]
        pairs = islice(chain(product(subspaces[4], reversors), more_pairs), _MOST_PAIRS)
        with precision(bits + 64):
            curves = islice(self._curve_stages(flats, bits), _MOST_STAGES)
            return [*curves, *islice(self._reversor_stages(pairs, bits), _MOST_STAGES)]

    def _curve_stages(self, flats: Sequence[Affine], bits: int) -> Iterator[Stage]:
        for exact in flats:
            flat = exact.rounded()
            integrals = self._curve_integrals(flat) if self._moves_on(flat) else None
            if integrals is not None:
                table = exact_text(self.system.equations.names, {"subspace": exact}, bits)
                if table is not None:
                    table |= {"integrals": integrals} if integrals else {}
                    yield Stage("curve", table, flat, flat)

    def _reversor_stages(
        self, pairs: Iterable[tuple[Affine, Affine]], bits: int
    ) -> Iterator[Stage]:
        seen: list[tuple[Affine, Affine]] = []
        for subspace, reversor in pairs:
            flat, mirror = subspace.rounded(), reversor.rounded()
            images = mirror(flat(self._points))
            fixed = solution_set(subspace, reversor) if np.allclose(flat(images), images) else None
            if fixed is None or len(fixed.free) != 2 or not self._moves_on(fixed.rounded()):
                continue
            if any(flat.matches(a) and fixed.rounded().matches(b) for a, b in seen):
                continue
            seen.append((flat, fixed.rounded()))
            maps = {"subspace": subspace, "reversor": reversor, "fixed_set": fixed}
            table = exact_text(self.system.equations.names, maps, bits)
            if table is not None:
                yield Stage("reversor", table, flat, fixed.rounded(), mirror)

    def _moves_on(self, flat: Affine) -> bool:
        """False where the flat is made of poles or of equilibria."""
        system = self.system
        states, generic = system.lift(flat(self._points)), system.lift(self._points)
        guards = largest(system.evaluate(system.equations.guards, states))
        usual = largest(system.evaluate(system.equations.guards, generic))
        speed = largest(system.velocity(states), 2) / largest(system.velocity(generic), 2)
        return bool(1e-9 < speed < 1e9 and guards.min() <= 1e9 * usual.max())

    def _is_conserved(self, function: Node, states: Array) -> bool:
        terms = self.system.gradients([function], states)[:, 0] * self.system.velocity(states)
        return bool(largest(terms.sum(axis=1)) <= 1e-9 * largest(terms, 2))

    def _curve_integrals(self, flat: Affine) -> list[str] | None:
        """The user's integrals that, with the energy, cut the flat down to curves."""
        states = self.system.lift(flat(self._points))
        usable = [text for text, node in self._given.items() if self._is_conserved(node, states)]
        for texts in combinations(usable, len(flat.free) - 1 - len(self._energy)):
            functions = self._energy + [self._given[text] for text in texts]
            if self._independent(functions, states[0], flat):
                return list(texts)
        return None

    def _independent(self, functions: list[Node], state: Array, flat: Affine) -> bool:
        rows = self.system.gradients(functions, state) * self.system.scales[: self.system.dimension]
        basis = flat.basis / self.system.scales[: self.system.dimension, None]
        along = rows / largest(rows)[:, None] @ (basis / largest(basis.T))
        if not functions or not np.isfinite(along).all():
            return not functions
        return bool(
            np.linalg.svd(along, compute_uv=False)[len(functions) - 1 :].max(initial=0) > 1e-8
        )

    def invariants(self, state: Array, block: Affine) -> dict[str, Node]:
        """Integrals on the whole space, independent at the state; the key "" is the energy."""
        chosen = dict.fromkeys([""], self._energy[0]) if self._energy else {}
        for text, node in self._given.items():
            conserved = self._is_conserved(node, self.system.lift(self._points))
            if conserved and self._independent([*chosen.values(), node], state, block):
                chosen[text] = node
        return chosen
