"""Finished pieces, saved as they come, so that a killed run resumes where it was."""

from __future__ import annotations

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import InputError, printable


class Journal:
    """One JSON line for each piece, in a file beside the output that is named after the job."""

    def __init__(self, output: Path | None, job: object) -> None:
        digest = hashlib.sha256(json.dumps(job).encode()).hexdigest()[:8]
        self.path = output.with_name(f"{output.name}.{digest}.progress") if output else None

    def entries(self) -> list[Any]:
        """Untrusted, and without a line that a kill cut short."""
        entries = []
        for line in self.path.read_bytes().splitlines() if self.path and self.path.exists() else []:
            with suppress(ValueError, RecursionError):
                entries.append(json.loads(line))
        return entries

    def append(self, piece: object) -> None:
        if self.path:
            try:
                with self.path.open("a", encoding="utf-8") as file:
                    file.write(f"\n{json.dumps(piece)}\n")
                    file.flush()
                    os.fsync(file.fileno())
            except OSError as error:
                name = printable(str(self.path))
                raise InputError(f"cannot write {name}: {error.strerror}") from None

    def remove(self) -> None:
        if self.path:
            self.path.unlink(missing_ok=True)
