"""Prints timings as ratios to B, the CPU time of mpmath on one transport in the same run.

tests/benchmarks/run.py [validated boxes heavy unvalidated scaling floats verify prove ranges
                         horseshoes field counts growth]

Each part runs alone, after B is measured. With none named, all run.
"""

import sys
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parents[1])

import mpmath
from benchmarks import growth, horseshoes, jobs, transports, yardsticks
from benchmarks.measuring import cpu_seconds
from product.references import END

SECTIONS = {
    job.__name__: job
    for job in (
        *(transports.validated, transports.boxes, transports.heavy, transports.unvalidated),
        *(transports.scaling, jobs.floats, jobs.verify, jobs.prove, jobs.ranges),
        *(horseshoes.horseshoes, jobs.field, jobs.counts, growth.growth),
    )
}


def ratio(seconds, yardstick):
    if seconds >= yardstick:
        return f"{seconds / yardstick:.2g} B"
    return f"B/{float(f'{yardstick / seconds:.3g}'):g}"


def main(names):
    if unknown := set(names) - set(SECTIONS):
        sys.exit(f"unknown: {', '.join(unknown)}; choose from {', '.join(SECTIONS)}")
    yardstick, state = cpu_seconds(yardsticks.by_mpmath, 1)
    with mpmath.workdps(40):
        assert abs(state[0] - mpmath.mpf(END[0])) < 1e-25
    print(f"B = {yardstick:.1f} s, with mpmath's {mpmath.libmp.BACKEND} back end\n")
    print("| job | seconds | ratio | remark |\n| --- | --- | --- | --- |")
    for name in names:
        for label, seconds, remark in SECTIONS[name]():
            print(
                f"| {label} | {seconds:.3g} | {ratio(seconds, yardstick)} | {remark} |", flush=True
            )


if __name__ == "__main__":
    main(sys.argv[1:] or list(SECTIONS))
