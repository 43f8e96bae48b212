"""`ziglin monodromy`."""

from __future__ import annotations

import argparse
import sys

from ..api.monodromy import IncompleteMonodromy, monodromy
from .options import chosen_system
from .output import NO_RESULT, Output


def run(options: argparse.Namespace) -> Output:
    system = chosen_system(options)
    try:
        group = monodromy(system, options.base or None, options.digits, jobs=options.jobs)
    except IncompleteMonodromy as error:
        print(f"ziglin: {error}", file=sys.stderr)
        table = error.partial.to_json() | {"error": str(error)}
        return Output(str(error.partial), table, NO_RESULT)
    return Output(str(group), group.to_json())
