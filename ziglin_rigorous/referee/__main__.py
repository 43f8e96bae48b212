"""`python -m referee CERT`. The status is 0 for "agrees", 1 for "disagrees", 3 for "undecided"."""

import argparse
import json
import sys
from pathlib import Path

from . import second_opinion
from .shape import FILE_BYTES


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m referee", description="Checks a certificate.")
    parser.add_argument("certificate", type=Path)
    parser.add_argument("--first", type=Path, help="the output of ziglin verify --json, to compare")
    parser.add_argument("--jobs", type=int, help="processes; by default one for each core")
    arguments = parser.parse_args()
    try:
        with arguments.certificate.open(encoding="utf-8") as file:
            text = file.read(FILE_BYTES + 1)
        first = json.loads(arguments.first.read_bytes()) if arguments.first else None
    except (OSError, ValueError) as error:
        parser.error(f"a file cannot be read: {error}")
    if arguments.first and not isinstance(first, dict):
        parser.error("--first needs the output of ziglin verify --json")
    opinion = second_opinion(text, first, arguments.jobs, lambda line: print(line, file=sys.stderr))
    print(f"{opinion.verdict}: {opinion.reason}")
    return {"agrees": 0, "disagrees": 1, "undecided": 3}[opinion.verdict]


if __name__ == "__main__":
    sys.exit(main())
