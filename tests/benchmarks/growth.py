"""Time and memory against the degrees of freedom, on Fermi–Pasta–Ulam chains."""

import json
import os
import tempfile
from pathlib import Path

from benchmarks.measuring import run_ziglin
from benchmarks.transports import chain

LENGTHS = [int(n) for n in os.environ.get("ZIGLIN_LENGTHS", "2,3,4,6,8,12,16").split(",")]
BUDGET = os.environ.get("ZIGLIN_BUDGET", "1800")


def growth():
    """CPU seconds of whole commands, with one worker."""
    with tempfile.TemporaryDirectory() as folder:
        # Fills Numba's cache.
        run_ziglin("prove", "henon-heiles", "--jobs", 1, "-o", Path(folder) / "first.json")
        for length in LENGTHS:
            system, proof = (Path(folder) / f"{length}.{end}" for end in ("toml", "json"))
            entries = chain(length).to_dict().items()
            text = "".join(f"{key} = {json.dumps(value)}\n" for key, value in entries)
            system.write_text(text, encoding="utf-8")
            start = ",".join(["1/2"] + ["0"] * (2 * length - 1))
            for words in (
                ["transport", system, "--from", start, "--path", "0,2,2+i/4"],
                ["prove", system, "--jobs", 1, "--budget", BUDGET, "-o", proof],
                ["verify", proof, "--jobs", 1],
            ):
                if words[0] != "verify" or proof.exists():
                    run = run_ziglin(*words)
                    remark = f"status {run.status}; {run.megabytes:.0f} MB"
                    yield f"{words[0]}, chain of {length}", run.cpu_seconds, remark
