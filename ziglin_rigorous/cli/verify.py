"""`ziglin verify`."""

from __future__ import annotations

import argparse
import signal
from typing import Any

from ..api.result import Result
from ..api.verifying import checked_budget, verify
from ..errors import printable
from .failures import failure
from .output import BAD_INPUT, DONE, NO_RESULT, Output, progress_display

_GRACE_SECONDS = 30
_LONGEST_ALARM = 10**8


def run(options: argparse.Namespace) -> Output:
    checked_budget(options.budget)
    if len(options.certificates) == 1:
        return _one(options.certificates[0], options)
    outputs = []
    for name in options.certificates:
        try:
            output = _one(name, options)
        except Exception as error:
            output = _unchecked(failure(error))
        text = f"== {printable(name)}\n{output.text}\n"
        outputs.append(Output(text, {"file": name} | output.table, output.status))
    proved = sum(output.status == DONE for output in outputs)
    verdicts = {output.table["verdict"] for output in outputs}
    opinions = {output.table.get("second_opinion", "undecided") for output in outputs}
    worst = next((x for x in ("disagrees", "undecided") if x in opinions), "agrees")
    return Output(
        "\n".join([*(output.text for output in outputs), f"{proved} of {len(outputs)} proved."]),
        {
            "verdict": next((v for v in ("rejected", "undecided") if v in verdicts), "proved"),
            **({"second_opinion": worst} if options.second_opinion else {}),
            "certificates": [output.table for output in outputs],
        },
        max(output.status for output in outputs),
    )


def verified(name: str, options: argparse.Namespace, **more: Any) -> Result:
    """The budget cannot stop one endless call into Arb, so an alarm stands behind it."""
    budget = checked_budget(options.budget)
    has_alarm = options.owns_process and hasattr(signal, "alarm") and budget < _LONGEST_ALARM
    if has_alarm:
        signal.alarm(int(budget) + _GRACE_SECONDS)
    try:
        return verify(name, jobs=options.jobs, scheduler=options.scheduler, budget=budget, **more)
    finally:
        if has_alarm:
            signal.alarm(0)


def _one(name: str, options: argparse.Namespace) -> Output:
    if options.second_opinion:
        with progress_display() as progress:
            result = verified(name, options, second_opinion=True, progress=progress)
    else:
        result = verified(name, options)
    return Output(str(result), result.to_json(), DONE if result else NO_RESULT)


def _unchecked(failed: Output) -> Output:
    is_bad = failed.status == BAD_INPUT
    text, verdict = ("UNREADABLE.", "rejected") if is_bad else ("NOT CHECKED.", "undecided")
    return Output(text, {"verdict": verdict} | failed.table, failed.status)
