"""The system of a certificate, printed for its reader."""

from __future__ import annotations

import textwrap
from typing import Any

from ..errors import printable
from ..system.description import FORMS, declared_names, describe, form_of
from ..system.text.printing import spaced


def system_lines(system: dict[str, Any]) -> list[str]:
    """The name comes in quotes: it is the author's label, and no part of what is proved."""
    description = describe(system)
    names = declared_names(description)

    def shown(value: Any) -> str:
        return (
            spaced(value, names) if isinstance(value, str) else f"[{', '.join(map(shown, value))}]"
        )

    title = description.get("name")
    lines = [] if title is None else [f"  name (not checked) = {printable(title[:80])!r}"]
    for key in FORMS[form_of(description)]:
        line = f"{key} = {shown(description[key])}"
        lines += textwrap.wrap(
            line,
            96,
            initial_indent="  ",
            subsequent_indent="    ",
            break_on_hyphens=False,
            break_long_words=False,
        )
    return lines
