"""Output files that are whole or absent."""

from __future__ import annotations

import os
import secrets
from pathlib import Path

from .errors import InputError, printable


def _scratch_beside(path: Path) -> Path:
    return path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.tmp")


def _cannot_write(path: Path, reason: str | None) -> InputError:
    return InputError(f"cannot write {printable(str(path))}: {reason}")


def check_writable(path: Path) -> None:
    """Raises now the error that writing would raise after a long job."""
    try:
        if path.exists() and not path.is_file():
            raise _cannot_write(path, "it is a folder or a device")
        if path.exists() and not os.access(path, os.W_OK):
            raise _cannot_write(path, "it is read-only")
        scratch = _scratch_beside(path.resolve())
        scratch.touch(exist_ok=False)
        scratch.unlink()
    except OSError as error:
        raise _cannot_write(path, error.strerror) from None


def write_atomically(path: Path, content: str | bytes) -> None:
    check_writable(path)
    target = path.resolve()
    scratch = _scratch_beside(target)
    try:
        with scratch.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(target)
    except OSError as error:
        raise _cannot_write(path, error.strerror) from None
    finally:
        scratch.unlink(missing_ok=True)
