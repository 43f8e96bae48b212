"""Python and SymPy values as the exact text that the parser reads."""

from __future__ import annotations

import numbers
from decimal import Decimal
from typing import Any

from ..errors import InputError


def as_text(value: Any) -> str:
    """A float means the decimal that it prints as: 0.1 is 1/10."""
    if isinstance(value, str):
        return value
    if type(value).__module__.startswith("sympy"):
        return _from_sympy(value)
    if isinstance(value, numbers.Rational | Decimal) or type(value).__name__ in ("fmpq", "fmpz"):
        return str(value)
    if isinstance(value, numbers.Real):
        return str(value)
    if isinstance(value, numbers.Complex):
        return f"({value.real})+({value.imag})*sqrt(-1)"
    raise InputError(f"expected a number, text or a SymPy expression, not {type(value).__name__}")


def _from_sympy(expression: Any) -> str:
    from sympy.printing.str import StrPrinter

    # SymPy's own names for its constants could be taken for declared ones, such as E or I.
    methods = {
        "_print_ImaginaryUnit": lambda *_: "sqrt(-1)",
        "_print_Exp1": lambda *_: "exp(1)",
        "_print_sec": lambda printer, node: f"(1/cos({printer.doprint(node.args[0])}))",
        "_print_csc": lambda printer, node: f"(1/sin({printer.doprint(node.args[0])}))",
    }
    symbols: set[Any] = getattr(expression, "free_symbols", set())
    if len({symbol.name for symbol in symbols}) < len(symbols):
        raise InputError("two different SymPy symbols have the same name")
    return str(type("Printer", (StrPrinter,), methods)({"full_prec": False}).doprint(expression))


def as_texts(value: Any) -> Any:
    """The same through lists, dictionaries and matrices."""
    if isinstance(value, dict):
        return {as_text(key): as_text(entry) for key, entry in value.items()}
    if getattr(value, "is_Matrix", False):
        value = list(value) if value.cols == 1 < value.rows else value.tolist()
    elif hasattr(value, "tolist"):
        value = value.tolist()
    return [as_texts(x) for x in value] if isinstance(value, list | tuple) else as_text(value)
