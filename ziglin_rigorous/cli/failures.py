"""The message and the exit status of a command that ends without its result."""

from __future__ import annotations

import traceback
from concurrent.futures import BrokenExecutor, CancelledError

from ..errors import InputError, NoEnclosure, NoSection, OutOfTime, StorageFailure, printable
from .output import BAD_INPUT, FAILED, INTERRUPTED, NO_RESULT, OUT_OF_TIME, Output, tell


def failure(error: BaseException) -> Output:
    status, message = _explained(error)
    tell(f"ziglin: {message}")
    return Output("", {"error": message}, status)


def _explained(error: BaseException) -> tuple[int, str]:
    match error:
        case KeyboardInterrupt():
            return INTERRUPTED, "interrupted"
        case StorageFailure():
            return FAILED, str(error)
        case InputError():
            return BAD_INPUT, str(error)
        case NoEnclosure() | NoSection():
            return NO_RESULT, str(error)
        case OutOfTime():
            return OUT_OF_TIME, str(error)
        case BrokenExecutor() if type(error) is BrokenExecutor:
            return FAILED, f"{error}; run the command again"
        case BrokenExecutor() | CancelledError():
            return FAILED, "a worker was lost, perhaps out of memory; run the command again"
        case MemoryError():
            return FAILED, "out of memory"
        case OSError():
            return FAILED, f"the operating system reports: {printable(str(error))}"
    tell("\n".join(map(printable, "".join(traceback.format_exception(error)).splitlines())))
    summary = printable(f"{type(error).__name__}: {error}"[:200])
    return FAILED, f"internal error ({summary}). It decides nothing; please report it."
