"""The system of a certificate, printed for its reader."""

from __future__ import annotations

import textwrap
from typing import Any

from ..errors import printable
from ..system.description import FORMS, form_of


def system_lines(system: dict[str, Any]) -> list[str]:
    """The name comes in quotes: it is the author's label, and no part of what is proved."""
    lines = (
        [f"  name (not checked) = {printable(str(system['name'])[:80])!r}"]
        if "name" in system
        else []
    )
    for key in FORMS[form_of(system)]:
        text = printable(" ".join(str(system[key]).replace("'", "").split()))
        lines += textwrap.wrap(f"{key} = {text}", 96, initial_indent="  ", subsequent_indent="    ")
    return lines
