"""The exact equations of motion that a description stands for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from flint import acb

from ..errors import InputError, quoted
from . import limits
from .context import precision
from .description import Description, declared_names, form_of
from .exact.constants import enclose_constants
from .exact.graph import Graph, Node, ancestors, partial_derivatives
from .exact.identities import all_zero
from .exact.program import Program
from .exact.sheets import Sheets
from .forms.lagrangian import legendre_transform
from .text.parser import parse


class Equations:
    """x' = f(x), where x is `variables` followed by one variable for each root or logarithm.

    A linear system y' = A(t) y has the variables (t, y) with t' = 1. On y = 0, its variational
    matrix holds the fundamental matrix. The parameter named `varying`, if any, stays a symbol.
    """

    def __init__(self, description: Description, varying: str | None = None) -> None:
        self.description = description
        self.form = form_of(description)
        self.graph = Graph()
        self.sheets = Sheets(self.graph)
        self.varying = varying
        self.parameter = [] if varying is None else [self.graph.variable(varying)]
        self.scope: dict[str, Node] = {}
        self.hamiltonian: Node | None = None
        self.names: list[str] = []
        self.variables: list[Node] = []
        self._balls: dict[Node, acb] = {}
        self._reserved = declared_names(description)

        with self.graph.limited():
            self._derive()

    def _derive(self) -> None:
        for name, text in self.description.get("parameters", {}).items():
            value = (
                self.parameter[0] if name == self.varying else self.parse(text, f"parameter {name}")
            )
            self.scope[name] = value
        self._parameters = dict(self.scope)
        self.field: list[Node] = getattr(self, f"_from_{self.form}")()
        if len(self.variables) > limits.VARIABLES:
            raise InputError(f"more variables than the limit of {limits.VARIABLES}")
        self.energy_function = self.hamiltonian
        """H, also where the coordinates are not canonical."""
        level = self.description.get("energy")
        self.energy = None if level is None else self.parse_constant(level, "energy")
        """The level of H to work on. It depends on no variable."""
        self.sheets.closed = True
        self.state = self.variables + [sheet.variable for sheet in self.sheets.items]
        self.state_field = self.field + [
            self.graph.dot(self.gradient(sheet.variable), self.field) for sheet in self.sheets.items
        ]
        self.guards = list(self.graph.reciprocals)
        """Every reciprocal in the equations' text, even one that the field no longer mentions."""
        self.check_constants(self.field + self.guards)
        self._reserved = list(self.scope)
        self.integrals = [self.parse(t, "integrals") for t in self.description.get("integrals", [])]
        self._reserved = []  # A witness writes 2.5i whatever the system has declared.

    def parse(self, text: str, where: str, scope: Mapping[str, Node] | None = None) -> Node:
        """An expression in which every constant is defined."""
        names = self.scope if scope is None else scope
        node = parse(text, where, names, self.graph, self.sheets, self._reserved)
        try:
            self.check_constants([node])
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        return node

    def parse_constant(self, text: str, where: str) -> Node:
        """An expression in the parameters, which means the same here as beside the system."""
        reserved = [*declared_names(self.description), *self.names]
        node = parse(text, where, self._parameters, self.graph, self.sheets, reserved)
        try:
            self.check_constants([node, *self.graph.reciprocals])
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        return node

    def parse_period(self, text: str) -> Node:
        """The statement prints it beside the system, so it must mean the same in both."""
        reserved = [*declared_names(self.description), *self.names]
        node = parse(
            text, "a period, which may use no declared name", {}, self.graph, self.sheets, reserved
        )
        self.check_constants([node, *self.graph.reciprocals])
        return node

    def check_constants(self, nodes: Iterable[Node]) -> None:
        """Raises InputError unless each constant within these expressions has a finite ball."""
        constants = [node for node in ancestors(nodes, self._balls) if node.is_constant]
        with precision(256):
            enclose_constants(constants, self._balls)

    def gradient(self, node: Node) -> list[Node]:
        return self.sheets.gradient(node, self.variables)

    def program(self, outputs: Sequence[Node]) -> Program:
        """Computes the outputs from the state followed by the varying parameter."""
        return Program(self.state + self.parameter, outputs)

    @cached_property
    def state_jacobian(self) -> list[list[Node]]:
        with self.graph.limited():
            rows = [partial_derivatives(component, self.state) for component in self.state_field]
        if self.hamiltonian is not None and not self.sheets.items:
            # The Hessian of H is symmetric, so a program need compute only half of it.
            half = len(rows) // 2
            for i in range(half):
                for j in range(half):
                    rows[half + i][half + j] = -rows[j][i]
                    if j < i:
                        rows[i][half + j] = rows[j][half + i]
                        rows[half + i][j] = rows[half + j][i]
        return rows

    def _declare(self, names: Sequence[str]) -> list[Node]:
        for name in names:
            if name in self.scope:
                raise InputError(f"the name {quoted(name)} is declared twice")
            self.scope[name] = self.graph.variable(name)
        return [self.scope[name] for name in names]

    def _hamilton(self, hamiltonian: Node) -> list[Node]:
        self.hamiltonian = hamiltonian
        gradient, half = self.gradient(hamiltonian), len(self.variables) // 2
        return gradient[half:] + [-entry for entry in gradient[:half]]

    def _from_hamiltonian(self) -> list[Node]:
        self.names = self.description["coordinates"] + self.description["momenta"]
        self.variables = self._declare(self.names)
        return self._hamilton(self.parse(self.description["hamiltonian"], "hamiltonian"))

    def _from_lagrangian(self) -> list[Node]:
        names, cyclic = self.description["coordinates"], self.description.get("cyclic", {})
        momenta = {name: self.parse(text, f"cyclic {name}") for name, text in cyclic.items()}
        for name in cyclic:
            if name not in names:
                raise InputError(f"cyclic: {quoted(name)} is not one of the coordinates")
        kept = [name for name in names if name not in cyclic]
        if not kept:
            raise InputError("cyclic: no coordinate is left")
        coordinates = dict(zip(names, self._declare(names), strict=True))
        velocities = self._declare(self.description["velocities"])
        lagrangian = self.parse(self.description["lagrangian"], "lagrangian")
        for name in [*self.description["velocities"], *cyclic]:
            del self.scope[name]
        momenta.update(zip(kept, self._declare([f"p_{name}" for name in kept]), strict=True))
        self.names = kept + [f"p_{name}" for name in kept]
        self.variables = [self.scope[name] for name in self.names]
        return self._hamilton(
            legendre_transform(
                lagrangian,
                velocities,
                [momenta[name] for name in names],
                {name: coordinates[name] for name in cyclic},
                self.sheets,
            )
        )

    def _from_vector_field(self) -> list[Node]:
        self.names = self.description["variables"]
        self.variables = self._declare(self.names)
        texts = zip(self.names, self.description["vector_field"], strict=True)
        return [self.parse(text, f"vector_field, entry for {name}") for name, text in texts]

    def _from_matrix(self) -> list[Node]:
        rows = self.description["matrix"]
        self.names = [self.description["time"], *(f"y[{k + 1}]" for k in range(len(rows)))]
        self.variables = self._declare(self.names[:1])
        matrix = [
            [self.parse(text, f"matrix, row {i}, entry {j}") for j, text in enumerate(row, 1)]
            for i, row in enumerate(rows, 1)
        ]
        time = self.variables[0].support
        transcendental = any(
            node.op in ("exp", "sin", "cos") and node.support & time
            for node in ancestors([*self.graph.reciprocals, *(a for row in matrix for a in row)])
        )
        if transcendental or any(sheet.radicand.support & time for sheet in self.sheets.items):
            raise InputError(f"matrix: the entries must be rational functions of {self.names[0]}")
        unknowns = [self.graph.variable(name) for name in self.names[1:]]
        self.variables += unknowns
        return [self.graph.one, *(self.graph.dot(row, unknowns) for row in matrix)]

    def is_conserved(self, function: Node, images: Mapping[Node, Node] | None = None) -> bool:
        """Whether the function is a first integral, on the image of the substitution if given."""
        rate = self.graph.dot(self.gradient(function), self.field)
        return all_zero([rate], self.sheets, images)
