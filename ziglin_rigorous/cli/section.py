"""`ziglin section`."""

from __future__ import annotations

import argparse

from ..api.sections import section
from ..errors import printable
from .options import chosen_system, output_path
from .output import Output, steady_progress


def run(options: argparse.Namespace) -> Output:
    plot = None if options.plot is None else output_path(options.plot, options.system)
    with steady_progress() as progress:
        found = section(
            chosen_system(options),
            energy=options.energy,
            near=options.near,
            plane=options.plane,
            plot=plot,
            seed=options.seed,
            budget=options.budget,
            progress=progress,
        )
    last = f"Wrote {printable(str(plot))}" if plot else "--plot FILE draws it."
    return Output(f"{found}\n\n{last}", found.to_json() if options.json else {})
