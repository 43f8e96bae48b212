"""The `ziglin` command: dispatch, errors and exit status."""

from __future__ import annotations

import io
import json
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from ..errors import path_problem
from .arguments import parse_arguments
from .failures import failure
from .output import FAILED, Output, discard, tell


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if arguments is None:
        # Small matrices gain nothing from threads; and a kill should clean up as Ctrl-C does.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    as_json = "--json" in words
    try:
        options = parse_arguments(words)
        options.owns_process = arguments is None
        # Each command has a module of its own, so that it loads only what it needs.
        output: Output = import_module(f".{options.command}", __package__).run(options)
        text = _text(output, as_json)
    except (Exception, KeyboardInterrupt) as error:
        output = failure(error)
        text = _text(output, as_json)
    try:
        _print(text, output.is_file)
    except BrokenPipeError:
        discard(sys.stdout)
    except OSError as error:
        discard(sys.stdout)
        tell(f"ziglin: cannot write to standard output: {path_problem(error)}")
        return FAILED
    return output.status


def _text(output: Output, as_json: bool) -> str:
    """JSON is pure ASCII, and so the same in every code page."""
    return json.dumps(output.table, indent=1, allow_nan=False) if as_json else output.text


def _print(text: str, is_file: bool) -> None:
    if is_file and isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    print(text, end="\n" if text else "", flush=True)
