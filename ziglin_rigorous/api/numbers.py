"""Python and SymPy values as the exact text that the parser reads."""

from __future__ import annotations

import numbers
import re
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from typing import Any

from ..errors import InputError, quoted
from ..system import limits
from ..system.text.hints import listing
from ..system.text.tokens import is_name, normal_name, spelled_out


def as_text(value: Any) -> str:
    """A float means the decimal that it prints as: 0.1 is 1/10."""
    try:
        text = _printed(value)
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("a number or an expression passes the limit on size") from None
    if text is None:
        raise InputError(
            f"expected a number, text or a SymPy expression, not {type(value).__name__}"
        )
    return text


def _printed(value: Any) -> str | None:
    if isinstance(value, bool):
        return None
    if is_sympy(value):
        return _from_sympy(value)
    if isinstance(value, str | numbers.Real | Decimal) or type(value).__name__ in ("fmpq", "fmpz"):
        return str(value)
    if isinstance(value, numbers.Complex):
        real, imaginary = (_in_a_formula(str(part)) for part in (value.real, value.imag))
        return f"({real})+({imaginary})*sqrt(-1)"
    return None


def _in_a_formula(decimal: str) -> str:
    """Without a signed exponent, which the parser refuses where e is declared."""
    return re.sub(r"([\d.]+)e([-+]\d+)", r"(\1*10^(\2))", decimal)


def is_sympy(value: Any) -> bool:
    """Told without importing SymPy, which is slow to load."""
    return hasattr(value, "free_symbols") and hasattr(value, "atoms")


def _is_array(value: Any) -> bool:
    return bool(getattr(value, "ndim", 0))


def _from_sympy(expression: Any) -> str:
    from sympy.printing.str import StrPrinter

    # SymPy's own names for its constants could be taken for declared ones, such as E or I.
    methods = {
        "_print_ImaginaryUnit": lambda *_: "sqrt(-1)",
        "_print_Float": lambda printer, node: _in_a_formula(StrPrinter._print_Float(printer, node)),
        "_print_Equality": lambda printer, node: " = ".join(map(printer.doprint, node.args)),
        "_print_Exp1": lambda *_: "exp(1)",
        "_print_sec": lambda printer, node: f"(1/cos({printer.doprint(node.args[0])}))",
        "_print_csc": lambda printer, node: f"(1/sin({printer.doprint(node.args[0])}))",
    }
    if len(set(map(str, expression.free_symbols))) < len(expression.free_symbols):
        raise InputError("two different SymPy symbols have the same name")
    return str(type("Printer", (StrPrinter,), methods)({"full_prec": False}).doprint(expression))


def as_texts(value: Any, depth: int = 0) -> Any:
    """The same through lists, dictionaries, arrays and matrices."""
    if depth > limits.FILE_NESTING:
        raise InputError(f"nested past the limit of {limits.FILE_NESTING}")
    if isinstance(value, Mapping):
        table = {as_text(key): as_text(entry) for key, entry in value.items()}
        if len(table) < len(value):
            raise InputError("a name is given twice")
        return table
    if getattr(value, "is_Matrix", False):
        value = list(value) if 1 in value.shape else value.tolist()
    elif hasattr(value, "tolist") and not hasattr(value, "ndim"):
        value = value.tolist()  # Not for NumPy, whose tolist would lengthen a float32's decimals.
    if isinstance(value, list | tuple) or _is_array(value):
        return [as_texts(entry, depth + 1) for entry in value]
    return as_text(value)


def check_symbols(values: Any, declared: Collection[str]) -> None:
    """Refuses SymPy expressions whose text would be read as something else.

    An undeclared symbol I would become √−1, and SymPy's pi a declared name.
    """
    known = set(map(spelled_out, declared))
    symbols: dict[str, str] = {}
    for expression in sympy_parts(values):
        for name in sorted(str(symbol).rstrip("'") for symbol in expression.free_symbols):
            plain = normal_name(name)
            if not is_name(name) or spelled_out(plain) not in known:
                raise InputError(f"{quoted(name)} is not declared. {listing(declared)}")
            meant = [plain] if plain in declared else _spellings(plain, declared)
            if (other := symbols.setdefault(meant[0], name)) != name:
                raise InputError(f"the symbols {quoted(other)} and {quoted(name)} spell one name")
        for atom in expression.atoms():
            if not atom.free_symbols and str(atom) in known - {"E", "I"}:
                raise InputError(
                    f"the number {atom} and a symbol named {atom} both occur; rename the symbol"
                )


def _spellings(name: str, declared: Collection[str]) -> list[str]:
    return [other for other in declared if spelled_out(other) == spelled_out(name)]


def sympy_parts(value: Any, depth: int = 0) -> Iterator[Any]:
    """The SymPy objects within lists, arrays and the values of dictionaries."""
    if depth > limits.FILE_NESTING:
        raise InputError(f"nested past the limit of {limits.FILE_NESTING}")
    if is_sympy(value):
        yield value
    elif isinstance(value, Mapping | list | tuple) or _is_array(value):
        for entry in value.values() if isinstance(value, Mapping) else value:
            yield from sympy_parts(entry, depth + 1)
