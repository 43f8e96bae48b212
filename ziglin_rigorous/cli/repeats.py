"""Options that are given twice."""

from __future__ import annotations

import argparse
import warnings
from typing import Any

from ..errors import InputError, InputWarning, quoted

_QUESTIONS = {
    "range",
    "energy",
    "near",
    "plane",
    "start",
    "path",
    "t0",
    "base",
    "radius",
    "output",
    "plot",
}
"""Each value of these asks for a result of its own. Of the others, a script may well override its
own default."""


class Once(argparse.Action):
    """Stores a value, and never drops an earlier one in silence."""

    def __call__(
        self, parser: Any, options: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        earlier = vars(options).setdefault("given", {}).get(self.dest, value)
        if not is_same_value(str(earlier), str(value)):
            twice = f"{flag} is given twice, as {quoted(str(earlier))} and {quoted(str(value))}"
            if self.dest in _QUESTIONS:
                raise InputError(f"{twice}. One run takes one; make a run for each.")
            warnings.warn(f"{twice}; the last one counts", InputWarning, stacklevel=1)
        options.given[self.dest] = value
        setattr(options, self.dest, value)


def is_same_value(first: str, second: str) -> bool:
    if first.strip() == second.strip():
        return True
    from ..system.text.parser import parse_rational  # It loads FLINT, which --help does without.

    try:
        return parse_rational(first, "") == parse_rational(second, "")
    except InputError:
        return False
