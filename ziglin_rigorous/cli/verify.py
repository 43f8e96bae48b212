"""`ziglin verify`."""

from __future__ import annotations

import argparse
import sys

from ..api.verifying import verify
from ..errors import InputError, printable
from .output import BAD_INPUT, DONE, NO_RESULT, Output


def run(options: argparse.Namespace) -> Output:
    if len(options.certificates) == 1:
        return _one(options.certificates[0], options)
    outputs = []
    for name in options.certificates:
        try:
            output = _one(name, options)
        except InputError as error:
            print(f"ziglin: {error}", file=sys.stderr)
            output = Output("UNREADABLE.", {"verdict": "rejected", "error": str(error)}, BAD_INPUT)
        text = f"== {printable(name)}\n{output.text}\n"
        outputs.append(Output(text, {"file": name} | output.table, output.status))
    proved = sum(output.status == DONE for output in outputs)
    return Output(
        "\n".join([*(output.text for output in outputs), f"{proved} of {len(outputs)} proved."]),
        {
            "verdict": "proved" if proved == len(outputs) else "rejected",
            "certificates": [output.table for output in outputs],
        },
        max(output.status for output in outputs),
    )


def _one(name: str, options: argparse.Namespace) -> Output:
    result = verify(name, jobs=options.jobs, scheduler=options.scheduler)
    return Output(str(result), result.to_json(), DONE if result else NO_RESULT)
