"""`ziglin prove`."""

from __future__ import annotations

import argparse
import itertools
import os
import re
from pathlib import Path

from ..api.proving import prove
from ..errors import InputError, printable, quoted
from .options import chosen_system, output_path
from .output import DONE, NO_RESULT, Output, progress_display


def run(options: argparse.Namespace) -> Output:
    system, interval = chosen_system(options), _range(options.range)
    name = _unused_name(options.system) if options.output is None else options.output
    path = output_path(name, options.system)
    with progress_display() as progress:
        result = prove(
            system,
            path,
            budget=options.budget,
            seed=options.seed,
            jobs=options.jobs,
            range=interval,
            pieces=options.pieces,
            scheduler=options.scheduler,
            progress=progress,
            energy=options.energy,
            chaos=options.chaos,
            near=options.near,
            count=options.count,
        )
    if not result:
        return Output(str(result), result.to_json(), NO_RESULT)
    return Output(
        f"{result}\n\nWrote {printable(str(path))}",
        result.to_json() | {"certificate": str(path)},
        NO_RESULT if result.gaps else DONE,
    )


def _range(text: str | None) -> tuple[str, str, str] | None:
    if text is None:
        return None
    if not (parts := re.fullmatch("([^=]+)=([^:]+):([^:]+)", text)):
        raise InputError(f"--range: expected NAME=LOW:HIGH, not {quoted(text)}")
    return parts[1], parts[2], parts[3]


def _unused_name(system: str) -> str:
    """A file that the user did not name is never overwritten."""
    stem = f"{Path(system).stem[:50]}-proof"
    names = (f"{stem}{f'-{k}' * (k > 1)}.json" for k in itertools.count(1))
    return next(name for name in names if not os.path.exists(name))
