"""`python -m referee CERT`. docs/reference/second-checker.md has its options and statuses."""

import _thread
import argparse
import json
import signal
import sys
import threading
from concurrent.futures import BrokenExecutor
from itertools import islice
from pathlib import Path

from . import second_opinion
from .certificate import FILE_BYTES


class Stopped(BaseException):
    """SIGTERM, which the end of the budget imitates."""


def _stop(*_: object) -> None:
    raise Stopped


def _note(line: str) -> None:
    print(line, file=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m referee", description="Checks a certificate.")
    parser.add_argument("certificate", type=Path)
    parser.add_argument("--first", type=Path, help="the output of ziglin verify --json, to compare")
    parser.add_argument("--jobs", type=int, help="processes; by default one for each core")
    parser.add_argument("--budget", type=float, default="inf", help="seconds; by default no limit")
    arguments = parser.parse_args()
    if not arguments.budget > 0 or (arguments.jobs is not None and arguments.jobs < 1):
        parser.error("--budget and --jobs must be positive")
    try:
        with arguments.certificate.open(encoding="utf-8") as file:
            parts = iter(lambda: file.read(10**6), "")  # One call would reserve all it may read.
            text = "".join(islice(parts, FILE_BYTES // 10**6 + 1))
        first = json.loads(arguments.first.read_bytes()) if arguments.first else None
    except (OSError, ValueError) as error:
        parser.error(f"a file cannot be read: {error}")
    if arguments.first and not isinstance(first, dict):
        parser.error("--first needs the output of ziglin verify --json")

    done, spent = threading.Event(), threading.Event()

    def keep_budget() -> None:
        # It repeats, since Python drops an exception that lands in a finaliser.
        seconds = min(arguments.budget, threading.TIMEOUT_MAX)
        while not done.wait(seconds):
            spent.set()
            _thread.interrupt_main(signal.SIGTERM)
            seconds = 1

    signal.signal(signal.SIGTERM, _stop)
    try:
        try:
            threading.Thread(target=keep_budget, daemon=True).start()
            opinion = second_opinion(text, first, arguments.jobs, _note)
        finally:
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            done.set()
    except (Stopped, KeyboardInterrupt) as error:
        if spent.is_set():
            _note(f"The budget of {arguments.budget:g} s ran out. That decides nothing.")
            return 4
        _note("Interrupted. That decides nothing.")
        return 143 if isinstance(error, Stopped) else 130
    except BrokenExecutor:
        _note("A worker was lost. That decides nothing. Fewer --jobs need less memory.")
        return 3
    print(f"{opinion.verdict}: {opinion.reason}")
    return {"agrees": 0, "disagrees": 1, "undecided": 3}[opinion.verdict]


if __name__ == "__main__":
    sys.exit(main())
