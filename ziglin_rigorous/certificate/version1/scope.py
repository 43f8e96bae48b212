"""What a version 1 certificate may hold. Its sentences could not name anything else."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...errors import InputError, Rejected, require
from ...system.equations import Equations

_KEYS = (
    {"coordinates", "momenta", "hamiltonian", "integrals"},
    {"coordinates", "velocities", "lagrangian", "cyclic", "integrals"},
    {"variables", "vector_field", "integrals"},
    {"time", "matrix"},
)


def check_scope(equations: Equations, witnesses: Sequence[Mapping[str, Any]]) -> None:
    given = set(equations.description) - {"name", "parameters"}
    require(any(given <= keys for keys in _KEYS), "system", "its keys need format version 2")
    try:
        for witness in witnesses:
            for text in witness.get("periods", {}).values():
                equations.parse_without_names(text, "a period")
    except InputError as error:
        raise Rejected("witness", str(error)) from None
