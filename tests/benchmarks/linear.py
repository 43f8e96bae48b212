"""Linear equations, as ratios to B: python tests/benchmarks/linear.py"""

import sys
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parents[1])

from benchmarks import yardsticks  # noqa: E402
from benchmarks.measuring import cpu_seconds, run_ziglin  # noqa: E402
from benchmarks.run import ratio  # noqa: E402
from linear.operators import FOLDER  # noqa: E402

from ziglin_rigorous import monodromy, transport  # noqa: E402

LATTICE, ORDER_8, GROWTH = (
    FOLDER / f"{name}.toml" for name in ("lattice-5", "hypergeometric-8", "exponential")
)
COMMANDS = {
    "`lattice-5`, 13 generators, 38 digits": ["monodromy", LATTICE, "--base", -1, "--digits", 38],
    "`hypergeometric-8`, 1,000 digits": [
        "transport",
        ORDER_8,
        "--path",
        "1/4,3/4",
        "--digits",
        1000,
    ],
    "K3, 7 generators, 15 digits": ["monodromy", "k3-picard-fuchs"],
    "y′ = y, 1,000 digits": ["transport", GROWTH, "--path", "0,1", "--digits", 1000],
}
TENFOLD = {
    "`lattice-5`": (38, lambda digits: monodromy(LATTICE, -1, digits, jobs=1)),
    "`hypergeometric-8`": (100, lambda digits: transport(ORDER_8, path="1/4,3/4", digits=digits)),
    "K3": (15, lambda digits: monodromy("k3-picard-fuchs", digits=digits, jobs=1)),
    "y′ = y": (100, lambda digits: transport(GROWTH, path="0,1", digits=digits)),
}


def whole_command(words):
    """The CPU seconds of the process and its workers, with its start, and their peak memory."""
    run = run_ziglin(*words)
    assert run.status == 0
    return run.cpu_seconds, run.megabytes


def main():
    yardstick, _ = cpu_seconds(yardsticks.by_mpmath, 1)
    print(f"B = {yardstick:.1f} s\n\n| job | CPU seconds | ratio | MB |\n| --- | --- | --- | --- |")
    for label, words in COMMANDS.items():
        seconds, megabytes = min(whole_command(words) for _ in range(2))
        print(f"| {label} | {seconds:.2f} | {ratio(seconds, yardstick)} | {megabytes:.0f} |")
    print("\n| job | digits | CPU seconds | growth |\n| --- | --- | --- | --- |", flush=True)
    for label, (digits, job) in TENFOLD.items():
        few, many = (cpu_seconds(lambda d=d, job=job: job(d), 1)[0] for d in (digits, 10 * digits))
        print(f"| {label} | {digits}, {10 * digits:,} | {few:.2g}, {many:.2g} | {many / few:.0f} |")


if __name__ == "__main__":
    main()
