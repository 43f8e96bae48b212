"""`ziglin monodromy`."""

from __future__ import annotations

import argparse

from ..api.monodromy import monodromy
from .options import chosen_system
from .output import Output


def run(options: argparse.Namespace) -> Output:
    group = monodromy(chosen_system(options), options.base, options.digits)
    return Output(str(group), group.to_json())
