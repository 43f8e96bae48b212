"""A system as text: the table that a system file and a certificate both hold."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ..errors import InputError, printable, quoted
from . import limits
from .text.ambiguity import check_names
from .text.hints import listing, slip_hint
from .text.tokens import WORD, is_name, normal_name, spelled_out

Description = dict[str, Any]

FORMS = {
    "hamiltonian": ("coordinates", "momenta", "hamiltonian"),
    "lagrangian": ("coordinates", "velocities", "lagrangian"),
    "vector_field": ("variables", "vector_field"),
    "matrix": ("time", "matrix"),
}
_OPTIONAL = {
    "hamiltonian": ("energy", "integrals"),
    "lagrangian": ("cyclic", "energy", "integrals"),
    "vector_field": ("integrals",),
    "matrix": (),
}


def form_of(description: Mapping[str, Any]) -> str:
    forms = [form for form in FORMS if form in description]
    if len(forms) != 1:
        raise InputError(f"a system needs exactly one of the keys {', '.join(FORMS)}")
    return forms[0]


def describe(table: Mapping[str, Any]) -> Description:
    """Checks keys, types and lengths, and returns the table with every value as text."""
    for key in table:
        if key not in _READERS:
            hint = slip_hint(key, _READERS) or listing(_READERS)
            raise InputError(f"unknown key {quoted(key)}. {hint}")
    for section in ("parameters", "cyclic"):
        entries = table.get(section)
        for key, value in entries.items() if isinstance(entries, Mapping) else ():
            if key in FORMS or (key in _READERS and isinstance(value, list)):
                raise InputError(f"'{key}' stands below [{section}]; move it above that line")
    form = form_of(table)
    for key in FORMS[form]:
        if key not in table:
            raise InputError(f"the key '{key}' is missing; '{form}' needs it")
    allowed = ("name", *FORMS[form], *_OPTIONAL[form], "parameters")
    if "energy" in table and "energy" not in allowed:
        raise InputError(f"an energy needs a Hamiltonian, and a system given by '{form}' has none")
    for key in table:
        if key not in allowed:
            raise InputError(f"the key '{key}' does not go with '{form}'")
    description = {key: _READERS[key](table[key], key) for key in allowed if key in table}
    _check_lengths(description, form)
    if text_length(description) > limits.SYSTEM_FILE_BYTES:
        raise InputError(f"more text than the limit of {limits.SYSTEM_FILE_BYTES} characters")
    check_names(declared_names(table), _expressions(table))
    if "energy" in allowed:
        _check_energy_is_no_parameter(description)
    return description


def _expressions(table: Mapping[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        if _READERS[key] not in (_title, _name, _names):
            yield from _strings(value)


def _strings(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for entry in value.values() if isinstance(value, Mapping) else value:
            yield from _strings(entry)


def _check_energy_is_no_parameter(description: Description) -> None:
    """A level that is added at the end of a file lands in its last table."""
    if "energy" in description.get("parameters", {}) and not any(
        "energy" in map(normal_name, WORD.findall(text)) for text in _expressions(description)
    ):
        raise InputError(
            "'energy' stands below [parameters], and nothing uses it. For the level of H, move it "
            "above that line."
        )


def text_length(value: object) -> int:
    """The characters in all the texts of a table."""
    if isinstance(value, dict | list):
        return sum(map(text_length, value.values() if isinstance(value, dict) else value))
    return len(value) if isinstance(value, str) else 0


def declared_names(description: Mapping[str, Any]) -> list[str]:
    keys = ("coordinates", "momenta", "velocities", "variables", "parameters")
    time = [description["time"]] if "time" in description else []
    return time + [name for key in keys for name in description.get(key, ())]


def with_parameters(description: Description, values: Mapping[str, object]) -> Description:
    changed = {parameter_named(description, name): value for name, value in values.items()}
    if len(changed) < len(values):
        raise InputError("a parameter is given twice, in two spellings")
    if not changed:
        return description
    return describe({**description, "parameters": description["parameters"] | changed})


def parameter_named(description: Description, name: str) -> str:
    """The declared spelling of a parameter."""
    declared: list[str] = list(description.get("parameters", {}))
    check_names(declared, [name])
    name = normal_name(name)
    matches = [known for known in declared if spelled_out(known) == spelled_out(name)]
    if name in declared or len(matches) == 1:
        return name if name in declared else matches[0]
    raise InputError(f"unknown parameter {quoted(name)}. {listing(declared)}")


def _check_lengths(description: Description, form: str) -> None:
    first, second = (description[key] for key in FORMS[form][:2])
    if form == "matrix":
        if any(len(row) != len(second) for row in second):
            raise InputError("matrix: it must be square")
    elif len(first) != len(second):
        names = FORMS[form]
        raise InputError(f"'{names[0]}' has {len(first)} entries, '{names[1]}' has {len(second)}")


def _text(value: object, where: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{where}: expected text in quotes or a number")
    if isinstance(value, int) and value.bit_length() > 4 * limits.NUMBER_DIGITS:
        raise InputError(f"{where}: the number passes the limit of {limits.NUMBER_DIGITS} digits")
    return str(value).strip()


def _title(value: object, where: str) -> str:
    return printable(" ".join(_text(value, where).split()))


def _name(value: object, where: str) -> str:
    text = _text(value, where)
    if not is_name(text):
        raise InputError(
            f"{where}: {quoted(text)} is not a name. Use A to Z in either case, digits, _, and "
            "Greek letters that do not look like Latin ones."
        )
    return normal_name(text)


def _list(value: object, where: str) -> list[object]:
    if not isinstance(value, list | tuple) or not 0 < len(value) <= limits.VARIABLES:
        raise InputError(f'{where}: expected a list ["…", "…"] of 1 to {limits.VARIABLES} entries')
    return list(value)


def _names(value: object, where: str) -> list[str]:
    return [_name(entry, where) for entry in _list(value, where)]


def _texts(value: object, where: str) -> list[str]:
    return [_text(entry, where) for entry in _list(value, where)]


def _rows(value: object, where: str) -> list[list[str]]:
    return [_texts(row, where) for row in _list(value, where)]


def _values(value: object, where: str) -> dict[str, str]:
    if not isinstance(value, Mapping) or len(value) > limits.PARAMETERS:
        raise InputError(f"{where}: expected a table of at most {limits.PARAMETERS} entries")
    values = {_name(key, where): _text(v, f"{where}, {quoted(key)}") for key, v in value.items()}
    if len(values) != len(value):
        raise InputError(f"{where}: two names are spellings of one")
    return values


_READERS = {
    "name": _title,
    "coordinates": _names,
    "momenta": _names,
    "velocities": _names,
    "variables": _names,
    "time": _name,
    "hamiltonian": _text,
    "lagrangian": _text,
    "energy": _text,
    "vector_field": _texts,
    "matrix": _rows,
    "integrals": _texts,
    "cyclic": _values,
    "parameters": _values,
}
