"""Proves chaos, with no hints, in each flow of a public catalogue that `section` finds chaotic.

    python tests/benchmarks/catalogue.py [--keep FOLDER] [NAME ...]

The 90 files in flows/ hold the equations and parameters of William Gilpin's dysts, under its
Apache-2.0 licence, which is beside them. They are rewritten in this project's syntax.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parents[1])

from benchmarks.measuring import run_ziglin
from product.processes import command

FLOWS = Path(__file__).with_name("flows")
SECONDS = 60
SHARE, MEDIAN = 0.95, 10


def motion(file):
    run = subprocess.run(command("section", file, "--json"), capture_output=True, text=True)
    return json.loads(run.stdout)["motion"] if run.returncode == 0 else "without a section"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="a folder for the certificates")
    parser.add_argument("names", nargs="*", default=sorted(x.stem for x in FLOWS.glob("*.toml")))
    options, times, misses = parser.parse_args(), [], []
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.names:
            file, output = FLOWS / f"{name}.toml", Path(options.keep or scratch, f"{name}.json")
            if (seen := motion(file)) != "chaotic":
                print(f"{name}: {seen}", flush=True)
                continue
            run = run_ziglin("prove", file, "--chaos", "--budget", SECONDS, "-o", output)
            outcome = "proved" if run.status == 0 else "not proved"
            print(f"{name}: {outcome} in {run.seconds:.1f} s, {run.megabytes:.0f} MB", flush=True)
            times.append(run.seconds)
            if run.status or run.seconds > SECONDS:
                misses.append(name)
    if not times:
        sys.exit("none of these flows looks chaotic")
    proved, median = len(times) - len(misses), statistics.median(times)
    print(f"{proved} of {len(times)} proved within {SECONDS} s; the median is {median:.1f} s")
    print(f"missed: {', '.join(misses) or 'none'}")
    sys.exit(proved < SHARE * len(times) or median >= MEDIAN)


if __name__ == "__main__":
    main()
