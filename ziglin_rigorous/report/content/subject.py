"""A certificate's system, with the means to typeset its names and expressions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ...certificate.document import Document
from ...system.description import describe
from ...system.equations import Equations
from ..typesetting.expressions import typeset
from ..typesetting.formula import Formula, Letters
from ..typesetting.notation import symbols

Witness = Mapping[str, Any]


class Subject:
    """Each kind of text is read with the names that the verifier reads it with, since a declared
    `i`, `pi` or `sin` changes its meaning."""

    def __init__(self, document: Document) -> None:
        claim = document.get("range", {})
        self.witnesses: list[Witness] = (
            [piece["witness"] for piece in claim["pieces"]] if claim else [document["witness"]]
        )
        self.system = describe(document["system"])
        self.equations = Equations(self.system, claim.get("parameter"))
        self.is_linear = self.equations.form == "matrix"
        self._parameters: dict[str, str] = self.system.get("parameters", {})
        self._declared = [*self._parameters, *self._variables_as_written()]
        numbers = [name for witness in self.witnesses for name in witness.get("numbers", {})]
        self._symbols = symbols([*self._declared, *self.equations.names, *numbers])
        self.energy: Formula = (Letters("H", "script" if "H" in self._symbols else "italic"),)

    def _variables_as_written(self) -> list[str]:
        if self.is_linear:
            return [self.system["time"]]
        keys = ("coordinates", "momenta", "velocities", "variables")
        return [name for key in keys for name in self.system.get(key, [])]

    def symbol(self, name: str) -> Formula:
        return (self._symbols[name],)

    def _typeset(self, text: str, names: Iterable[str]) -> Formula:
        return typeset(text, {name: self._symbols[name] for name in names})

    def definition(self, text: str) -> Formula:
        """The Hamiltonian, the Lagrangian, or an entry of the field or the matrix."""
        return self._typeset(text, self._declared)

    def parameter_value(self, name: str) -> Formula:
        names = list(self._parameters)
        return self._typeset(self._parameters[name], names[: names.index(name)])

    def cyclic_momentum(self, name: str) -> Formula:
        return self._typeset(self.system["cyclic"][name], self._parameters)

    def function(self, text: str) -> Formula:
        """An integral, a root or a logarithm."""
        return self._typeset(text, self.equations.scope)

    def constant(self, text: str, numbers: Iterable[str] = ()) -> Formula:
        return self._typeset(text, numbers)

    def image(self, text: str, witness: Witness) -> Formula:
        """A component of a reversor or a subspace."""
        names = [*witness.get("numbers", {}), *self.equations.names]
        return self._typeset(text, names)
