"""A range: its cover in exact fractions, and one value of each piece."""

from dataclasses import replace
from fractions import Fraction
from itertools import product, starmap

from .conclusions import common, filled
from .context import Context
from .parser import find
from .shape import Json
from .spelling import compact, plain
from .theorem import Theorem, establish
from .verdicts import require

# Not 0, at which only the constant terms of the witness would be read.
PLACE = Fraction(-3, 4)


def check_cover(table: Json) -> list[list[Fraction]]:
    """Gives the cover. Only a disc may reach beyond the range."""

    def intervals(pairs: list[list[str]]) -> list[list[Fraction]]:
        return [list(map(Fraction, pair)) for pair in pairs]

    [[low, high]] = intervals([table["interval"]])
    parts = []
    for piece in table["pieces"]:
        a, b = map(Fraction, piece["interval"])
        parts.append((max(a, low), min(b, high)) if "entry" in piece else (a, b))
    covered: list[list[Fraction]] = []
    for a, b in sorted(parts):
        require(low <= a < b <= high, "cover: a piece is empty or outside the range")
        if covered and a <= covered[-1][1]:
            covered[-1][1] = max(b, covered[-1][1])
        else:
            covered.append([a, b])
    ends = [low, *(end for pair in covered for end in pair), high]
    gaps = [[a, b] for a, b in zip(ends[::2], ends[1::2], strict=True) if a < b]
    stated = intervals(table["covered"]), intervals(table["gaps"])
    require((covered, gaps) == stated, "cover: the pieces give another cover or other gaps")
    return covered


def periods_of(theorems: list[Theorem]) -> list[list[str]]:
    pairs = (pair for theorem in theorems for pair in theorem.setting.get("periods", []))
    return list(map(list, sorted({(name, compact(text)) for name, text in pairs})))


def _common(theorems: list[Theorem]) -> Theorem:
    """What holds on every piece."""

    def fixed(theorem: Theorem) -> Json:
        free = ("periods", "base_state", "extended_by_continuity")
        return {k: v for k, v in theorem.setting.items() if k not in free}

    first, *others = theorems
    conclusions = [filled(one | {"passes_near": None, "start": None}) for one in first.conclusions]
    for theorem in others:
        agree = (theorem.argument, fixed(theorem)) == (first.argument, fixed(first))
        require(agree, "claim: the pieces differ in their argument or setting")
        pairs = product(conclusions, theorem.conclusions)
        conclusions = list(filter(None, starmap(common, pairs)))
    extended = any("extended_by_continuity" in theorem.setting for theorem in theorems)
    united = {"periods": periods_of(theorems), "extended_by_continuity": extended}
    setting = filled(fixed(first) | united)
    return Theorem(first.argument, setting, conclusions, lambda results: {})


class Family:
    """The systems of a range."""

    def __init__(self, file: Json, context: Context) -> None:
        self.table, self.context, self.pieces = file["system"], context, file["range"]["pieces"]
        parameters = self.table.get("parameters")
        names = {plain(name): name for name in parameters} if isinstance(parameters, dict) else {}
        found = find(file["range"]["parameter"], list(names))
        require(found, "system: the parameter of the range is not declared")
        self.parameter = names[str(found)]

    def at(self, value: str) -> Json:
        return self.table | {"parameters": self.table["parameters"] | {self.parameter: value}}

    def sample(self, k: int, s: Fraction = PLACE, imaginary: Fraction = Fraction()) -> Theorem:
        """The theorem at one place of piece k."""
        piece = self.pieces[k]
        low, high = map(Fraction, piece["interval"])
        value = str((low + high + s * (high - low)) / 2)
        if imaginary:  # The system may have taken the name i.
            value += f" + ({imaginary * (high - low) / 2})*sqrt(-1)"
        self.context.progress(f"piece {k + 1} of {len(self.pieces)}, at {self.parameter} = {value}")
        system = self.at(value) | ({"energy": piece["energy"]} if "energy" in piece else {})
        at_place = replace(self.context, parameter=self.parameter, s=s, imaginary_s=imaginary)
        return establish(system, piece["witness"], at_place)


def sample_range(file: Json, context: Context) -> Theorem:
    check_cover(file["range"])
    family = Family(file, context)
    return _common([family.sample(k) for k in range(len(family.pieces))])
