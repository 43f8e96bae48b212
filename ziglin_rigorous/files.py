"""Output files that are whole or absent."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from .errors import InputError, StorageFailure, path_problem, printable

_FAULTS_OF_THE_DISK = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


def _scratch_beside(path: Path) -> Path:
    return path.with_name(f".{path.name[:40]}.{secrets.token_hex(4)}.tmp")


def cannot_write(path: Path, cause: Exception | str) -> InputError:
    kind = StorageFailure if getattr(cause, "errno", 0) in _FAULTS_OF_THE_DISK else InputError
    reason = cause if isinstance(cause, str) else path_problem(cause)
    return kind(f"cannot write {printable(str(path))}: {reason}")


def check_writable(path: Path) -> None:
    """Raises now the error that writing would raise after a long job."""
    try:
        if not path.exists() or (path.is_file() and os.access(path, os.W_OK)):
            scratch = _scratch_beside(path.resolve())
            scratch.touch(exist_ok=False)
            scratch.unlink()
            return
    except (OSError, ValueError, RuntimeError) as error:
        raise cannot_write(path, error) from None
    raise cannot_write(path, "it is read-only" if path.is_file() else "it is a folder or a device")


def write_atomically(path: Path, content: str | bytes) -> None:
    check_writable(path)
    target = path.resolve()
    scratch = _scratch_beside(target)
    try:
        with scratch.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except (OSError, UnicodeEncodeError) as error:
        raise cannot_write(path, error) from None
    finally:
        with suppress(OSError):
            scratch.unlink()
