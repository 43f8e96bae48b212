"""The `ziglin` command: dispatch, errors and exit status."""

from __future__ import annotations

import io
import json
import os
import signal
import sys
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from importlib import import_module

from ..errors import InputError, NoEnclosure
from .arguments import parse_arguments
from .output import BAD_INPUT, NO_RESULT, Output

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if arguments is None:
        # Small matrices gain nothing from threads; and a kill should clean up as Ctrl-C does.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        options = parse_arguments(words)
        # Each command has a module of its own, so that it loads only what it needs.
        output: Output = import_module(f".{options.command}", __package__).run(options)
    except InputError as error:
        output = _failure(BAD_INPUT, str(error))
    except NoEnclosure as error:
        output = _failure(NO_RESULT, str(error))
    except (BrokenExecutor, CancelledError):
        output = _failure(NO_RESULT, "a worker or the scheduler was lost; run the command again")
    except KeyboardInterrupt:
        output = _failure(_INTERRUPTED, "interrupted")
    try:
        if "--json" in words:
            print(json.dumps(output.table, indent=1, allow_nan=False), flush=True)
        elif output.text:
            print(output.text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return output.status


def _failure(status: int, message: str) -> Output:
    print(f"ziglin: {message}", file=sys.stderr)
    return Output("", {"error": message}, status)
