"""The exact equations of motion that a description stands for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from ..errors import InputError
from .description import FORMS, Description, declared_names, form_of, texts_in
from .exact.graph import Node, ancestors, partial_derivatives
from .exact.identities import all_zero
from .exact.program import Program
from .forms import brackets, differential_equations, hamiltonian, lagrangian, matrix, metric
from .forms import vector_field as field_form
from .forms.reader import Reader, Translation, check_size
from .text.parser import parse

_TRANSLATIONS = {
    "hamiltonian": hamiltonian.translate,
    "lagrangian": lagrangian.translate,
    "vector_field": field_form.translate,
    "matrix": matrix.translate,
    "metric": metric.translate,
    "equations": differential_equations.translate,
    "brackets": brackets.translate,
}


class Equations:
    """x' = f(x), where x is `variables` followed by one variable for each root or logarithm.

    A linear system y' = A(t) y has the variables (t, y) with t' = 1. On y = 0, its variational
    matrix holds the fundamental matrix. The parameter named `varying`, if any, stays a symbol.
    So do those in `symbols`, which serve exact identities only.
    """

    def __init__(
        self, description: Description, varying: str | None = None, symbols: Sequence[str] = ()
    ) -> None:
        self.description = description
        self.written_as = form_of(description)
        """The key that selects the form in the description."""
        self._reader = reader = Reader(description)
        self.graph, self.sheets, self.scope = reader.graph, reader.sheets, reader.scope
        self.varying = varying
        symbolic = [*symbols] if varying is None else [varying, *symbols]
        self._symbols = {name: self.graph.variable(name) for name in dict.fromkeys(symbolic)}
        self.parameter = list(self._symbols.values())
        self.time_index: int | None = None
        """The place of the time in a nonlinear system that mentions it. It is the last."""
        with self.graph.limited(self.written_as):
            self._derive()
        reader.check_definitions()
        reader.reserved = []  # A witness writes 2.5i whatever the system has declared.

    def _derive(self) -> None:
        reader = self._reader
        for name, text in self.description.get("parameters", {}).items():
            if name in self._symbols:
                reader.bind(name, self._symbols[name])
            else:
                reader.bind(name, reader.parse_with(self.scope, text, f"parameter {name}"))
        self._parameters = dict(self.scope)
        system = self._translation()
        check_size(len(system.variables), self.written_as)
        self.form = system.form
        """hamiltonian, lagrangian, vector_field or matrix: what the description comes to."""
        self.names, self.variables, self.field = system.names, system.variables, system.field
        self.energy_function = system.energy_function
        """H, if it is conserved, whether or not the coordinates are canonical."""
        self.hamiltonian = None if self.form == "vector_field" else self.energy_function
        self.energy = self._level()
        """The level of H to work on. It depends on no variable."""
        self.sheets.closed = True
        self.state = self.variables + [sheet.variable for sheet in self.sheets.items]
        self.state_field = self.field + [
            self.graph.dot(self.gradient(sheet.variable), self.field) for sheet in self.sheets.items
        ]
        self.guards = list(self.graph.reciprocals)
        """Every reciprocal in the equations' text, even one that the field no longer mentions."""
        self.check_constants(self.field + self.guards)
        reader.reserved = [*self.scope, *reader.definitions.texts]
        self.integral_texts: list[str] = list(self.description.get("integrals", []))
        if self.energy_function is not self.hamiltonian:
            self.integral_texts.insert(0, self.description["hamiltonian"])
        self.integrals = [self.parse(text, "integrals") for text in self.integral_texts]
        self.integral_guards = list(self.graph.reciprocals)[len(self.guards) :]
        """The further reciprocals in the integrals' text."""

    def _translation(self) -> Translation:
        """A time that the equations mention becomes the last variable, with the rate 1."""
        reader, time = self._reader, self.description.get("time")
        clock = reader.declare([] if time is None else [time])
        system = _TRANSLATIONS[self.written_as](reader)
        if time is None or system.form == "matrix":
            return system
        formulas = texts_in({key: self.description[key] for key in FORMS[self.written_as]})
        if not reader.definitions.reach(formulas, time):
            reader.forget([time])
            return system
        self.time_index = len(system.names)
        names, field = [*system.names, time], [*system.field, self.graph.one]
        return Translation("vector_field", names, system.variables + clock, field)

    def _level(self) -> Node | None:
        if "energy" not in self.description:
            return None
        if self.energy_function is None:
            raise InputError("an energy needs a Hamiltonian that does not depend on the time")
        return self.parse_constant(self.description["energy"], "energy")

    def parse(self, text: str, where: str, scope: Mapping[str, Node] | None = None) -> Node:
        """An expression in which every constant is defined. Without a scope, it may use the
        variables, the parameters and the definitions."""
        if scope is None:
            return self._reader.parse(text, where)
        return self._reader.parse_with(scope, text, where)

    def parse_constant(self, text: str, where: str) -> Node:
        """An expression in the parameters, which means the same here as beside the system."""
        return self._parse_beside_system(text, where, self._parameters)

    def parse_in_variables(self, text: str, where: str) -> Node:
        """An expression in the variables, which means the same here as beside the system."""
        scope = dict(zip(self.names, self.variables, strict=True))
        return self._parse_beside_system(text, where, scope)

    def parse_without_names(self, text: str, where: str) -> Node:
        """A number that means the same here as beside the system."""
        return self._parse_beside_system(text, f"{where}, which may use no declared name", {})

    def _parse_beside_system(self, text: str, where: str, names: Mapping[str, Node]) -> Node:
        reserved = [*declared_names(self.description), *self.names]
        node = parse(text, where, names, self.graph, self.sheets, reserved)
        try:
            self.check_constants([node, *self.graph.reciprocals])
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        return node

    def check_constants(self, nodes: Iterable[Node]) -> None:
        """Raises InputError unless each constant within these expressions has a finite ball."""
        self._reader.check_constants(nodes)

    def written_constants(self, functions: Iterable[Node]) -> list[Node]:
        """The constants within these functions and the radicands, but for those that hold the √−1
        by which asin and atan are logarithms. If all are real, so are the functions of the system,
        at real points where each sheet is real in the sense of `Sheet.angle_of`."""
        nodes = ancestors([*functions, *(sheet.radicand for sheet in self.sheets.items)])
        turned = {self.sheets.turning_unit}
        for node in nodes:
            if turned.intersection(node.args):
                turned.add(node)
        return [node for node in nodes if node.is_constant and node not in turned]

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

    def is_conserved(self, function: Node, images: Mapping[Node, Node] | None = None) -> bool:
        """Whether the function is a first integral, on the image of the substitution if given."""
        if function is self.hamiltonian:
            return True
        rate = self.graph.dot(self.gradient(function), self.field)
        return all_zero([rate], self.sheets, images)
