"""`ziglin prove`."""

from __future__ import annotations

import argparse
import itertools
import os
import re
import warnings
from pathlib import Path

from ..api.proving import prove
from ..api.readback import system_as_read
from ..api.requests import Range, at_energy, goal_of
from ..api.result import Result
from ..api.resuming import is_unfinished_range
from ..api.system import System
from ..errors import InputWarning, printable
from ..prover.goal import Goal
from ..system.description import Description, parameter_named
from .options import chosen_range, chosen_system, output_path
from .output import DONE, NO_RESULT, Output, progress_display


def run(options: argparse.Namespace) -> Output:
    system = chosen_system(options)
    interval = range_of(options, system)
    asked, varying = at_energy(system.to_dict(), options.energy, interval)
    name = options.output
    if name is None:
        goal = goal_of(
            asked, options.chaos, options.near, options.count, options.expanding, options.entropy
        )
        name = default_output(options, asked, varying, goal)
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
            expanding=options.expanding,
            entropy=options.entropy,
        )
    return output_of(result, path, asked, varying)


def output_of(result: Result, path: Path, asked: Description, varying: Range | None) -> Output:
    if not result:
        text = str(result) if result.lines else f"{result}\n\n{system_as_read(asked, varying)}"
        return Output(text, {"system": asked} | result.to_json(), NO_RESULT)
    return Output(
        f"{result}\n\nWrote {printable(str(path))}",
        result.to_json() | {"certificate": str(path)},
        NO_RESULT if result.gaps else DONE,
    )


def range_of(options: argparse.Namespace, system: System) -> tuple[str, str, str] | None:
    if (interval := chosen_range(options, system)) is None:
        return None
    description, name = system.to_dict(), interval[0]
    if name in (parameter_named(description, x.partition("=")[0]) for x in options.set):
        message = f"--set has no effect on {name}, which runs through the range"
        warnings.warn(message, InputWarning, stacklevel=1)
    return interval


def default_output(
    options: argparse.Namespace, asked: Description, interval: Range | None, goal: Goal
) -> str:
    """A file that the user did not name is overwritten only if it is this job's own unfinished
    certificate."""
    stem = f"{Path(options.system).stem[:50]}-proof"
    if interval is not None and options.seed >= 0:
        for path in sorted(Path().glob("*.json")):
            is_default = re.fullmatch(rf"{re.escape(stem)}(-\d+)?", path.stem) and path.is_file()
            if is_default and is_unfinished_range(path, asked, interval, goal, options.seed):
                return path.name
    names = itertools.chain([f"{stem}.json"], (f"{stem}-{k}.json" for k in itertools.count(2)))
    return next(name for name in names if not os.path.lexists(name))
