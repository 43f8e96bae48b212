"""Measures two commits in the same run, and prints the speed of the second over that of the first.

python tests/benchmarks/compare.py OLD NEW [JOB ...] [--repeats N]

Both run on this interpreter and its packages, and read the old commit's certificates. With no job
named, the targets run. The status is 1 if a job fails, or misses its target or its limit on memory.
"""

import argparse
import compileall
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import NamedTuple

sys.path[0] = str(Path(__file__).resolve().parents[1])

from benchmarks.measuring import run_process  # noqa: E402
from product.references import ROOT  # noqa: E402

NO_SLOWER = 1 / 1.1
VERIFY_MEGABYTES = 200
PARTS = (
    "validated boxes heavy unvalidated scaling floats verify prove ranges horseshoes field counts"
)

_FIGURE_EIGHT = """
import sys, time
from ziglin_rigorous import transport
v, w = "0.3471168881", "0.5327249454"
start = ["-1", "0", "1", "0", "0", "0", v, w, v, w, "-2*" + v, "-2*" + w]
begun = time.process_time()
transport(sys.argv[1], start, ["0", "6.3259139829"], digits=8)
print(time.process_time() - begun)
"""
_OWN_PART = """
import json, sys
from benchmarks.run import SECTIONS
print(json.dumps({label: seconds for label, seconds, _ in SECTIONS[sys.argv[1]]()}))
"""


class Row(NamedTuple):
    job: str
    old: float
    new: float
    target: float
    """The least speed."""
    megabytes: float | None = None
    most_megabytes: float | None = None

    @property
    def is_met(self):
        fits = self.most_megabytes is None or self.megabytes < self.most_megabytes
        return fits and self.old / self.new >= self.target

    def __str__(self):
        memory = "" if self.megabytes is None else f"{self.megabytes:.0f}"
        figures = (f"{x:.3g}" for x in (self.old, self.new, self.old / self.new, self.target))
        cells = self.job, *figures, memory, "met" if self.is_met else "MISSED"
        return f"| {' | '.join(cells)} |"


class Tree:
    """The files of a commit, in a new folder."""

    def __init__(self, commit, folder):
        self.commit, self.folder = commit, folder
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, stdout=subprocess.PIPE)
        if archive.returncode:
            sys.exit(f"git cannot give the files of {commit}")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        compileall.compile_dir(folder / "ziglin_rigorous", quiet=1)

    def run(self, *words, statuses=(0,)):
        """Python with these arguments. Returns what was measured, and what was printed."""
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, self.paths()))}
        with tempfile.TemporaryFile() as output, tempfile.TemporaryDirectory() as scratch:
            arguments = [sys.executable, *map(str, words)]
            process = run_process(arguments, output, cwd=scratch, env=environment)
            if process.status not in statuses:
                sys.exit(f"status {process.status} at {self.commit}: {arguments[1:]}")
            output.seek(0)
            return process, output.read().decode()

    def paths(self):
        return self.folder, self.folder / "tests"

    def ziglin(self, *words, statuses=(0,)):
        return self.run("-m", "ziglin_rigorous", *words, statuses=statuses)[0]


class Comparison:
    """Each public method is a job, and yields rows. Times are the best of the repeats."""

    def __init__(self, old, new, repeats):
        self._old, self._new, self._repeats = old, new, repeats

    def _in_turn(self, measure, choices=None):
        """The results for each tree. They alternate, so that a busy spell slows both."""
        choices = choices or (self._old, self._new)
        return zip(*([measure(x) for x in choices] for _ in range(self._repeats)), strict=True)

    def _row(self, job, target, measure, most_megabytes=None):
        old, new = self._in_turn(measure)
        times = (min(run.cpu_seconds for run in runs) for runs in (old, new))
        return Row(job, *times, target, max(run.megabytes for run in new), most_megabytes)

    def _verify(self, name, target):
        file = self._old.folder / "proofs" / f"{name}.json"
        return self._row(
            f"verify {name}", target, lambda tree: tree.ziglin("verify", file), VERIFY_MEGABYTES
        )

    def figure_eight(self):
        """One period at 8 digits: the call alone."""
        system = ROOT / "ziglin_rigorous" / "examples" / "three-body.toml"
        times = self._in_turn(lambda tree: float(tree.run("-c", _FIGURE_EIGHT, system)[1]))
        yield Row("figure eight, 8 digits", *map(min, times), 3)

    def tomimatsu_sato(self):
        yield self._verify("tomimatsu-sato", 2.5)

    def manko_novikov(self):
        yield self._verify("manko-novikov", 2.5)

    def henon_heiles_range(self):
        for tree in (self._old, self._new):
            tree.ziglin("prove", "henon-heiles", "--jobs", 1)  # Fills Numba's cache.
        words = "prove", "henon-heiles", "--range", "lambda=5:7", "--jobs", 1, "--budget", 3600
        # The gap round the integrable value 6 makes the status that of a partial proof.
        yield self._row("prove λ in [5, 7]", 3, lambda tree: tree.ziglin(*words, statuses=(0, 1)))

    def lattice(self):
        """The target is ore_algebra's published 1.9 s, whatever the old commit takes."""
        system = ROOT / "tests" / "linear" / "systems" / "lattice-5.toml"
        words = "monodromy", system, "--base", -1, "--digits", 38
        row = self._row("lattice-5, 38 digits", 1, lambda tree: tree.ziglin(*words))
        yield row._replace(target=row.old / 1.9)

    def two_cores(self):
        """The new commit alone, by the wall clock: one worker against two."""
        file = self._old.folder / "proofs" / "crossed-fields-chaos.json"
        one, two = self._in_turn(lambda n: self._new.ziglin("verify", file, "--jobs", n), (1, 2))
        times = (min(run.seconds for run in runs) for runs in (one, two))
        memory = max(run.megabytes for run in two)
        yield Row(f"verify {file.stem}, 1 and 2 cores", *times, 1.7, memory, VERIFY_MEGABYTES)

    def second_checker(self):
        """Its slowest file."""
        words = "-m", "ziglin_rigorous.referee", self._old.folder / "proofs" / "manko-novikov.json"
        yield self._row("second checker, manko-novikov", 4, lambda tree: tree.run(*words)[0])

    def certificates(self):
        """Every certificate of the old commit verifies, no slower, and within the memory."""
        for file in sorted((self._old.folder / "proofs").glob("*.json")):
            yield self._verify(file.stem, NO_SLOWER)

    def _part(self, name):
        """The rows that this part of run.py has in both commits."""
        old, new = self._in_turn(lambda tree: json.loads(tree.run("-c", _OWN_PART, name)[1]))
        for label in old[0]:
            if all(label in run for run in old + new):
                times = (min(run[label] for run in runs) for runs in (old, new))
                yield Row(label, *times, NO_SLOWER)

    def rows(self, job):
        return self._part(job) if job in PARTS.split() else getattr(self, job.replace("-", "_"))()


TARGETS = "figure-eight tomimatsu-sato manko-novikov henon-heiles-range lattice two-cores"
JOBS = f"{TARGETS} second-checker certificates {PARTS}".split()


def main(arguments=None):
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("old")
    parser.add_argument("new")
    parser.add_argument("jobs", nargs="*", help=f"all, or any of: {', '.join(JOBS)}")
    parser.add_argument("--repeats", type=int, default=3, metavar="N")
    options = parser.parse_args(arguments)
    jobs = JOBS if options.jobs == ["all"] else options.jobs or TARGETS.split()
    if unknown := [job for job in jobs if job not in JOBS]:
        parser.error(f"unknown: {', '.join(unknown)}; choose from {', '.join(JOBS)}")
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    with tempfile.TemporaryDirectory() as folder:
        trees = Tree(options.old, Path(folder) / "old"), Tree(options.new, Path(folder) / "new")
        comparison, is_met = Comparison(*trees, options.repeats), True
        print(f"| job | {options.old}, s | {options.new}, s | speed | target | MB | |")
        print("| --- " * 7 + "|", flush=True)
        for job in jobs:
            for row in comparison.rows(job):
                print(row, flush=True)
                is_met &= row.is_met
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
