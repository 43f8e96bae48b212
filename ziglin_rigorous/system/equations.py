"""The exact equations of motion that a description stands for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from ..errors import InputError, quoted
from .description import FORMS, Description, declared_names, form_of, split_level, texts_in
from .exact.graph import Node, ancestors, partial_derivatives
from .exact.identities import all_zero
from .exact.program import Program
from .exact.removable import Removal
from .forms import brackets, differential_equations, hamiltonian, lagrangian, matrix, metric
from .forms import vector_field as field_form
from .forms.reader import Reader, Translation, check_size
from .kinds import CanonicalSystem, Kind, LinearSystem, PoissonSystem, VectorField
from .periods import by_state_name, is_refuted, may_be_zero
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


@dataclass(frozen=True)
class DeclaredIntegral:
    """An entry of `integrals`. Nothing has shown yet that the function is conserved."""

    text: str
    function: Node
    level_text: str | None
    level: Node | None
    """The value that the user means. It depends on no variable."""


class Equations:
    """x' = f(x), where x is `variables` followed by one variable for each root or logarithm.

    A linear system y' = A(t) y has the variables (t, y) with t' = 1. On y = 0, its variational
    matrix holds the fundamental matrix. The parameter named `varying`, if any, stays a symbol.
    So do those in `symbols`, which serve exact identities only. `as_released` gives the same field
    in the formulas to which the witnesses of format versions 1 and 2 were fitted.
    """

    def __init__(
        self,
        description: Description,
        varying: str | None = None,
        symbols: Sequence[str] = (),
        as_released: bool = False,
    ) -> None:
        self.description = description
        self.written_as = form_of(description)
        """The key that selects the form in the description."""
        self._reader = reader = Reader(description)
        self.graph, self.sheets, self.scope = reader.graph, reader.sheets, reader.scope
        self.graph.cancels_minors = not as_released
        self.varying = varying
        symbolic = [*symbols] if varying is None else [varying, *symbols]
        self._symbols = {name: self.graph.variable(name) for name in dict.fromkeys(symbolic)}
        self.parameter = list(self._symbols.values())
        self.removable_zeros: list[Node] = []
        """The functions across whose zeros the field is extended. Only `extended` has any."""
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
        self.poisson_tensor = system.poisson_tensor
        """The matrix of all {xᵢ, xⱼ}, if there is such an H."""
        self.hamiltonian = None if self.form == "vector_field" else self.energy_function
        self.energy = self._level()
        """The level of H to work on. It depends on no variable."""
        entries = [split_level(entry) for entry in self.description.get("integrals", [])]
        levels = [self._integral_level(*entry) for entry in entries]
        self.sheets.closed = True
        self.state = self.variables + [sheet.variable for sheet in self.sheets.items]
        self.state_field = self._with_sheets(self.field)
        self.guards = list(self.graph.reciprocals)
        """Every reciprocal in the equations' text, even one that the field no longer mentions."""
        try:
            self.check_constants(self.field + self.guards)
        except InputError as error:
            raise InputError(f"{self.written_as}: {error}") from None
        reader.reserved = [*self.scope, *reader.definitions.texts]
        self.integral_texts: list[str] = [text for text, _ in entries]
        if self.energy_function is not self.hamiltonian:
            self.integral_texts.insert(0, self.description["hamiltonian"])
        self.integrals = [self.parse(text, "integrals") for text in self.integral_texts]
        self.integral_guards = list(self.graph.reciprocals)[len(self.guards) :]
        """The further reciprocals in the integrals' text."""
        functions = self.integrals[len(self.integrals) - len(entries) :]
        self.declared_integrals = [
            DeclaredIntegral(text, function, level_text, level)
            for (text, level_text), function, level in zip(entries, functions, levels, strict=True)
        ]
        """The entries of `integrals`, without H."""
        self._check_levels()
        self.allowed_periods = self._allowed_periods()
        """The table [periods], by the names of the state. None if there is no such table."""

    def _with_sheets(self, field: list[Node]) -> list[Node]:
        return field + [self.graph.dot(self.gradient(x.variable), field) for x in self.sheets.items]

    def _share(self, other: Equations) -> None:
        """Takes over all but what the other has cached, which belongs to its own field."""
        vars(self).update(
            (name, value)
            for name, value in vars(other).items()
            if not isinstance(getattr(Equations, name, None), cached_property)
        )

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

    def _integral_level(self, function: str, level: str | None) -> Node | None:
        if level is None:
            return None
        if self.form == "matrix":
            raise InputError("integrals: the equations are linear, so a level has no use")
        try:
            return self.parse_constant(level, f"integrals, the level of {quoted(function)}")
        except InputError as error:
            rule = "An entry is a function, or function = constant. It takes no name."
            raise InputError(f"{error}\n{rule}") from None

    def _check_levels(self) -> None:
        def same(left: Node | None, right: Node) -> bool:
            return left is not None and all_zero([left - right], self.sheets)

        for integral in self.declared_integrals:
            if integral.level is not None and same(self.energy_function, integral.function):
                raise InputError(
                    f"integrals: {quoted(integral.text)} is the Hamiltonian. Give its level as "
                    "`energy`."
                )
        for a, b in combinations(self.declared_integrals, 2):
            if (a.level is not None or b.level is not None) and same(a.function, b.function):
                raise InputError(
                    f"integrals: {quoted(b.text)} is given twice. List it once, with one level."
                )

    def _allowed_periods(self) -> dict[str, str] | None:
        if "periods" not in self.description:
            return None
        if self.form == "matrix":
            raise InputError("periods: the equations are linear, and no theorem on them has one")
        periods = by_state_name(self.description["periods"], self.names)
        for name, text in periods.items():
            where, variable = f"periods, {quoted(name)}", self.variables[self.names.index(name)]
            period = self.parse_constant(text, where)
            if period.is_constant and may_be_zero(period):
                raise InputError(f"{where}: a period must be a number that is known not to be 0")
            # A period may hold at the file's values, and not while a parameter is a symbol.
            if not self.parameter and is_refuted(
                period, variable, self.variables, self.field, self.sheets
            ):
                raise InputError(
                    f"{where}: the system does not have the period {quoted(text)}. A period is "
                    "exact, such as 2*pi, and keeps the vector field and what is under each root "
                    "or logarithm."
                )
        return periods

    @property
    def kind(self) -> Kind:
        if self.form == "matrix":
            return LinearSystem(len(self.variables) - 1)
        if self.hamiltonian is not None:
            return CanonicalSystem(self.hamiltonian, len(self.variables) // 2)
        return (
            VectorField() if self.energy_function is None else PoissonSystem(self.energy_function)
        )

    @property
    def is_linear(self) -> bool:
        return isinstance(self.kind, LinearSystem)

    def index(self, name: str) -> int:
        if name not in self.names:
            raise InputError(f"{quoted(name)} is not a variable")
        return self.names.index(name)

    def parse(self, text: str, where: str, scope: Mapping[str, Node] | None = None) -> Node:
        """An expression in which every constant is defined. Without a scope, it may use the
        variables, the parameters and the definitions."""
        if scope is None:
            return self._reader.parse(text, where)
        return self._reader.parse_with(scope, text, where)

    def parse_function(self, text: str, where: str) -> Node:
        """As `parse`, for a function that a theorem shows: it means the same beside the system."""
        self._reader.reserved = [*declared_names(self.description), *self.names]
        try:
            return self.parse(text, where)
        finally:
            self._reader.reserved = []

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

    @property
    def full(self) -> Equations:
        """These equations before any reduction."""
        return self

    @cached_property
    def extended(self) -> Equations:
        """The same field and `energy_function`, in formulas that hold across the 0/0 of
        u/(exp(u) − 1); or these very equations, if there is none. Evaluate with it, and prove
        identities as written."""
        if self.removable_zeros or self.full is not self:
            return self
        if not any(node.op == "exp" for node in ancestors(self.field)):
            return self
        # The reciprocals of a failed match are not the text's.
        known, self.graph.reciprocals = self.graph.reciprocals, {}
        try:
            with suppress(InputError), self.graph.limited():
                return self._extension()
        finally:
            self.graph.reciprocals = known
        return self

    def _extension(self) -> Equations:
        removal, field = Removal(self.variables, self.sheets), self.field
        # A derivative has lost the common factor, so H is rewritten first.
        energy = [] if self.energy_function is None else removal.rewritten([self.energy_function])
        if removal.zeros:
            field = self.flow_of(energy[0])
        field = removal.rewritten(field)
        if not removal.zeros:
            return self
        other = Equations.__new__(Equations)
        other._share(self)
        other.field, other.state_field = field, self._with_sheets(field)
        other.energy_function = energy[0] if energy else None
        radicands = [self.graph.inverse(sheet.radicand) for sheet in self.sheets.items]
        other.guards = removal.guards(self.guards, [*other.state_field, *energy, *radicands])
        other.removable_zeros = list(removal.zeros)
        self.check_constants(field + other.guards)
        return other

    def flow_of(self, function: Node) -> list[Node]:
        """The field {x, function}."""
        if self.poisson_tensor is None:
            raise InputError("a function has a flow only in a system with brackets")
        gradient = self.gradient(function)
        return [self.graph.dot(row, gradient) for row in self.poisson_tensor]

    def program(self, outputs: Sequence[Node]) -> Program:
        """Computes the outputs from the state followed by the varying parameter."""
        return Program(self.state + self.parameter, outputs)

    @cached_property
    def state_jacobian(self) -> list[list[Node]]:
        with self.graph.limited(self.written_as):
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
