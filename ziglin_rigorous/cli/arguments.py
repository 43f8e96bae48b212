"""The command line's grammar."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import Any, NoReturn

from ..errors import InputError, printable
from .repeats import Once

_NUMERIC = ("--from", "--path", "--base", "--t0", "--radius", "--energy", "--near", "--plane")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{printable(message)}\n{self.format_usage().strip()}")

    def print_help(self, file: Any = None) -> None:
        print(self.format_help(), end="", file=file, flush=True)  # argparse hides a full disk.


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        from importlib import metadata

        print(f"ziglin {metadata.version('ziglin-rigorous')}", flush=True)
        parser.exit()


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    joined: list[str] = []
    for word in words:
        # argparse would take a value such as -1,2 for an option.
        if joined and joined[-1] in _NUMERIC and not word.startswith("--"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return _build().parse_args(joined)


def _build() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="ziglin",
        description="Computer-assisted proofs that a dynamical system is not integrable, or that "
        "it has chaos.",
        epilog="Exit status: 0 proved, valid or done; 1 inconclusive, rejected, partly covered or "
        "no enclosure; 2 bad input; 3 a failure of the program or the machine; 4 out of "
        "time. Start with: ziglin prove henon-heiles -o proof.json",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(
        name: str, summary: str, system: bool = True, parallel: bool = False, timed: bool = False
    ) -> Any:
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.register("action", None, Once)
        add = sub.add_argument
        add("--json", action="store_true", help="print one JSON object")
        if system:
            add("system", metavar="SYSTEM", help="a system file, or the name of a bundled example")
            add("--set", action="append", default=[], metavar="NAME=VALUE", help="set a parameter")
        if parallel:
            add("--jobs", type=int, metavar="N", help="local processes (default: one a core)")
            add("--scheduler", metavar="ADDRESS", help="run the tasks on a Dask cluster")
        if timed:
            add("--budget", type=float, metavar="SECONDS", help="then stop (default: no limit)")
        return add

    add = command("prove", "search for a proof and write its certificate", parallel=True)
    add("-o", "--output", metavar="CERT", help="the certificate (default: SYSTEM-proof.json)")
    add("--budget", type=float, metavar="SECONDS", help="default: 180, or 3600 for a range")
    add("--seed", type=int, default=0, metavar="N", help="of the search (default: 0)")
    add("--energy", metavar="E", help="prove it on the level H = E, or on all of LOW:HIGH")
    add("--chaos", action="store_true", help="prove that the real motion is chaotic")
    add("--entropy", action="store_true", help="--chaos, and go on to a larger bound on entropy")
    add("--near", metavar="POINT", help="a real state in the region that you mean")
    add("--count", action="store_true", help="go on to the best bound on further integrals")
    add("--expanding", type=int, metavar="K", help="a horseshoe with K expanding directions")
    add("--range", metavar="NAME=LOW:HIGH", help="prove it for a whole interval of a parameter")
    add("--pieces", type=int, metavar="N", help="parts a range starts in (default: 4)")

    add = command("integrals", "find first integrals, and certify them", timed=True)
    add("-o", "--output", metavar="CERT", help="write the certificate")
    add("--degree", type=int, metavar="D", help="try every degree up to D, however long it takes")

    add = command("classify", "say for which values a family is integrable", parallel=True)
    add("--range", required=True, metavar="NAME=LOW:HIGH", help="the interval of one parameter")
    add("-o", "--output", metavar="CERT", help="the certificate (default: SYSTEM-proof.json)")
    add("--budget", type=float, metavar="SECONDS", help="default: 3600")
    add("--seed", type=int, default=0, metavar="N", help="of the search (default: 0)")
    add("--pieces", type=int, metavar="N", help="parts the range starts in (default: 8)")

    add = command("orbit", "prove a real periodic orbit near a guess", parallel=True)
    add("--near", required=True, metavar="POINT", help="a point of it, to three or four digits")
    add("--period", metavar="T", help="a guess at its period (default: the first return)")
    add("--energy", metavar="E", help="the level H = E, or LOW:HIGH (default: that of the point)")
    add("--range", metavar="NAME=LOW:HIGH", help="follow it over an interval of a parameter")
    add("--pieces", type=int, metavar="N", help="parts a range starts in (default: 4)")
    add("--digits", type=int, metavar="N", help="radii below 10^-N (default: about 15)")
    add("-o", "--output", metavar="CERT", help="write the certificate")
    add("--budget", type=float, metavar="SECONDS", help="default: 180, or 3600 for a range")

    add = command("verify", "redo proofs from their certificates", system=False, parallel=True)
    add("certificates", nargs="+", metavar="CERT")
    add("--second-opinion", action="store_true", help="also run the independent checker")
    add("--budget", type=float, metavar="SECONDS", help="for each certificate (default: 3600)")

    add = command(
        "section", "draw a Poincaré section in floating point; proves nothing", timed=True
    )
    add("--energy", metavar="E", help="the level H = E (default: one is chosen)")
    add("--near", metavar="POINT", help="a real state in the region that you mean")
    add("--plane", metavar="EQUATION", help='the surface, such as "z = 27" (default: chosen)')
    add("--plot", metavar="FILE", help="the picture, as .png, .svg or .pdf")
    add("--seed", type=int, default=0, metavar="N", help="of the starts (default: 0)")

    add = command(
        "transport", "enclose a solution and its variational matrix along a path", timed=True
    )
    add("--from", dest="start", metavar="X", help='the start, such as "1,-2/5,-5/4,-3/10"')
    add("--path", required=True, metavar="T", help='the vertices in time, such as "1,1+i,i"')
    add("--digits", type=int, metavar="N", help="radii below 10^-N (default: 15)")
    add("--radius", default="0", metavar="R", help="widen each part of the start by ±R")

    add = command("scan", "run a lattice of lassos in floating point; proves nothing", timed=True)
    add("--from", dest="start", metavar="X", help="the state at t0")
    add("--t0", default="0", metavar="T", help="the base time (default: 0)")
    add("--width", type=float, default=6.0, metavar="W", help="scan Re t0 ± W (default: 6)")
    add("--height", type=float, default=3.0, metavar="H", help="scan Im t0 ± H (default: 3)")
    add("--delta1", type=float, default=0.4, metavar="D", help="real spacing (default: 0.4)")
    add("--delta2", type=float, default=0.4, metavar="D", help="imaginary spacing (default: 0.4)")
    add("--epsilon", type=float, metavar="E", help="radius of a loop (default: loops just overlap)")
    add("--turns", type=int, default=12, metavar="K", help="most turns of a loop (default: 12)")
    add("--plot", metavar="FILE", help="draw the time plane, as .png, .svg or .pdf")

    add = command(
        "monodromy", "enclose generators of a linear system's monodromy group", timed=True
    )
    add("--base", metavar="T", help="the base point (default: one between the singularities)")
    add("--digits", type=int, default=15, metavar="N", help="radii below 10^-N (default: 15)")
    add("--jobs", type=int, metavar="N", help="local processes (default: one a core)")

    add = command("report", "verify a proof and write an account of it", False, parallel=True)
    add("certificate", metavar="CERT")
    add("-o", "--output", required=True, metavar="FILE", help="ending in .html or .tex")
    add("--budget", type=float, metavar="SECONDS", help="for the verification (default: 3600)")

    add = command("examples", "list the bundled systems, or print one", system=False)
    add("name", nargs="?", metavar="NAME")
    return parser
