"""Runs both checkers on every certificate in proofs/, or on the files named, one at a time.

Each line gives the second checker's verdict, CPU time and peak memory. The status is 0 if it agrees
on all. With --alone the first verifier is not run, and only the stored results are compared.
--limit stops a process of the second checker after that many CPU seconds.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]


def check(certificate, alone, jobs, limit):
    """The verdict and reason, the CPU seconds, and the megabytes of the largest process."""
    arguments = [certificate.resolve(), "--jobs", str(jobs)]
    with tempfile.TemporaryDirectory() as folder:
        if not alone:
            command = [sys.executable, "-m", "ziglin_rigorous", "verify", *arguments, "--json"]
            first = Path(folder, "first.json")
            first.write_bytes(subprocess.run(command, capture_output=True, cwd=ROOT).stdout)
            arguments += ["--first", first]
        # Run as the package `referee`, it loads nothing of the first verifier.
        Path(folder, "referee").symlink_to(ROOT / "ziglin_rigorous" / "referee")
        with subprocess.Popen(
            [sys.executable, "-m", "referee", *arguments],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            env=os.environ | {"SYMPY_GROUND_TYPES": "python"},  # and not python-flint's
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit)),
        ) as process:
            lines = process.stdout.read().splitlines() or ["no answer"]
            _, status, usage = os.wait4(process.pid, 0)
    if os.WIFSIGNALED(status):
        lines.append(f"stopped after: {lines[-1]}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return lines[-1], usage.ru_utime + usage.ru_stime, megabytes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("certificates", nargs="*", type=Path)
    parser.add_argument("--alone", action="store_true")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--limit", type=int, default=3600)
    arguments = parser.parse_args()
    files = arguments.certificates or sorted((ROOT / "proofs").rglob("*.json"))
    agreed = 0
    for file in files:
        answer, seconds, megabytes = check(file, arguments.alone, arguments.jobs, arguments.limit)
        agreed += answer.startswith("agrees:")
        verdict = "agrees" if answer.startswith("agrees:") else answer
        print(f"{file.name:45} {seconds:7.1f} s {megabytes:5.0f} MB  {verdict}", flush=True)
    print(f"It agrees on {agreed} of {len(files)}.")
    return 0 if agreed == len(files) else 1


if __name__ == "__main__":
    sys.exit(main())
