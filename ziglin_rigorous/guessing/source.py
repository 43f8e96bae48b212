"""Python source for the Taylor recurrences of a program, which runs on floats and balls alike.

Straight-line code is several times faster than a call for each operation. The source holds only
fixed words and register numbers, and no text of a system.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from operator import mul
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from ..system.exact.program import Program
from .exprel import first_term, next_term


class Recurrences(NamedTuple):
    """A series is a list of coefficients, and the first series are those of the state.

    `begin(values, step, exp, sin_cos, settle)` takes the inputs and the constants. It returns the
    series, with two terms of the state, and the factors that do not vary in time.
    `extend(series, factors, step, orders, settle)` adds a term for each of `orders`, a range.
    """

    begin: Callable[..., tuple[list[list[Any]], list[Any]]]
    extend: Callable[..., None]


_COMPILED: WeakKeyDictionary[Program, dict[Any, Recurrences]] = WeakKeyDictionary()
_SIGNS = {"add": "+", "sub": "-", "mul": "*"}


def recurrences_of(program: Program, matrix: Any = None) -> Recurrences:
    """For the program of a field. Its inputs beyond the state are constant in time.

    With arb_mat or acb_mat as `matrix`, long sums of products of such balls are quicker.
    """
    compiled = _COMPILED.setdefault(program, {})
    if matrix not in compiled:
        writer = _Writer(program) if matrix is None else _MatrixWriter(program)
        scope = {"mul": mul, "exprel": first_term, "next_term": next_term, "matrix": matrix}
        exec(writer.source(), scope)
        compiled[matrix] = Recurrences(scope["begin"], scope["extend"])
    return compiled[matrix]


class _Writer:
    """`a7` is the first term of register 7, `v7` its term k, and `s7` its series."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.given = program.input_count + len(program.constants)
        zeros = {k for k, c in enumerate(program.constants, program.input_count) if c.is_zero}
        self.moving = {r: f"v{r}" for r, rate in enumerate(program.outputs) if rate not in zeros}
        """The name of term k > 0, for the registers in which it is not 0."""
        self.kept = {f"s{r}": f"a{r}" for r in range(len(program.outputs))}
        """The series that later terms need, with their first terms."""
        self.factors: dict[str, None] = {}
        self.first: list[str] = []
        self.before_loop: list[str] = []
        self.later = [f"v{r} = s{r}[k]" for r in self.moving]
        for register, (op, left, right) in enumerate(program.instructions, self.given):
            self.first.append(f"a{register} = {self._first_term(op, left, right)}")
            if left in self.moving or right in self.moving:
                self.moving[register] = self._later_term(register, op, left, right)

    def _convolution(self, left: str, right: str) -> str:
        """Pairs the first terms on the left with the last on the right."""
        return f"sum(map(mul, {left}, reversed({right})))"

    @staticmethod
    def _first_term(op: str, left: int, right: int) -> str:
        if op in _SIGNS:
            return f"a{left} {_SIGNS[op]} a{right}"
        if op == "exprel":
            return f"exprel(a{left}, a{right})"
        forms = {"inverse": "1 / {}", "sin": "{}[0]", "cos": "{}[1]"}
        return forms.get(op, op + "({})").format(f"a{left}")

    def _series(self, register: int) -> str:
        name = f"s{register}"
        if name not in self.kept:
            self.kept[name] = f"a{register}"
            self.later.append(f"{name}.append({self.moving[register]})")
        return name

    def _factor(self, register: int) -> str:
        self.factors[f"a{register}"] = None
        return f"a{register}"

    def _later_term(self, register: int, op: str, left: int, right: int) -> str:
        name, u, v = f"v{register}", self.moving.get(left), self.moving.get(right)
        if op in ("sin", "cos"):
            return f"{u}{op}"
        if op == "exprel":
            self._exprel(register, left, right)
        elif op not in _SIGNS:
            self._function(register, op, left)
        elif op == "mul":
            self.later.append(f"{name} = {self._product(left, right)}")
        elif u and v:
            self.later.append(f"{name} = {u} {_SIGNS[op]} {v}")
        elif u or op == "add":
            return str(u or v)
        else:
            self.later.append(f"{name} = -{v}")
        return name

    def _product(self, left: int, right: int) -> str:
        if left not in self.moving:
            left, right = right, left
        if right not in self.moving:
            return f"{self.moving[left]} * {self._factor(right)}"
        return self._series_product(self._series(left), self._series(right))

    def _series_product(self, a: str, b: str) -> str:
        if a != b:
            return self._convolution(a, b)
        twice = f"(t := {self._convolution(f'{a}[:half]', a)}) + t"
        return f"{twice} if k & 1 else {twice} + {a}[half] * {a}[half]"

    def _exprel(self, register: int, argument: int, n: int) -> None:
        table, slope = f"e{register}", f"d{register}"
        self.kept |= {table: f"a{register}", slope: "0"}
        starts = f"{self._factor(argument)}, {self._factor(n)}"
        self.later.append(f"{slope}.append({self.moving[argument]} * k)")
        self.later.append(f"v{register} = next_term({table}, {slope}, {starts})")

    def _function(self, register: int, op: str, argument: int) -> None:
        name, own, first = f"v{register}", f"s{register}", f"a{register}"
        if op == "inverse":
            rule = f"-{self._convolution(own, self._series(argument))} * {own}[0]"
            results = [(name, own, first, rule)]
        else:
            slope = f"d{register}"
            self.kept[slope] = "0"
            self.later.append(f"{slope}.append({self.moving[argument]} * k)")
            if op == "exp":
                results = [(name, own, first, f"{self._convolution(own, slope)} / k")]
            else:
                sine, cosine = f"{own}sin", f"{own}cos"
                results = [
                    (f"{name}sin", sine, f"{first}[0]", f"{self._convolution(cosine, slope)} / k"),
                    (f"{name}cos", cosine, f"{first}[1]", f"{self._convolution(sine, slope)} / -k"),
                ]
        self.later += [f"{term} = {rule}" for term, _, _, rule in results]
        for term, series, start, _ in results:
            self.later.append(f"{series}.append({term})")
            self.kept[series] = start

    def source(self) -> str:
        outputs = list(enumerate(self.program.outputs))
        starts = [f"[a{r}, settle(a{rate} * step)]" for r, rate in outputs]
        starts += [f"[{first}]" for first in list(self.kept.values())[len(outputs) :]]
        factors = f"[{', '.join(self.factors)}]"
        begin = [
            f"[{', '.join(f'a{r}' for r in range(self.given))}] = values",
            *self.first,
            f"return [{', '.join(starts)}], {factors}",
        ]
        loop = ["half = (k + 1) // 2", *self.later, "scale = step / (k + 1)"]
        for r, rate in outputs:
            term = f"settle({self.moving[rate]} * scale)" if rate in self.moving else "zero"
            loop.append(f"s{r}.append({term})")
        extend = [
            f"[{', '.join(self.kept)}] = series",
            f"{factors} = factors",
            "zero = step * 0",
            *self.before_loop,
            "for k in orders:",
            *(f"    {line}" for line in loop),
        ]
        return "\n    ".join(["def begin(values, step, exp, sin_cos, settle):", *begin]) + (
            "\n    ".join(["\ndef extend(series, factors, step, orders, settle):", *extend])
        )


class _MatrixWriter(_Writer):
    """A convolution is a row times a column. `rs7` is series 7 as a row, which gains an entry for
    each term. `cs7` is the series reversed, which is built anew, so products share what they can.
    """

    def __init__(self, program: Program) -> None:
        products = (operands for op, *operands in program.instructions if op == "mul")
        self.uses = Counter(f"s{register}" for operands in products for register in operands)
        self.rows: set[str] = set()
        self.columns: set[str] = set()
        super().__init__(program)
        self.before_loop = [
            f"r{name} = matrix(1, orders.stop, {name} + [zero] * (orders.stop - len({name})))"
            for name in sorted(self.rows)
        ]
        self.later.insert(0, "padding = [zero] * (orders.stop - k - 1)")

    def _convolution(self, left: str, right: str) -> str:
        self.rows.add(left)
        self.later.append(f"r{left}[0, len({left}) - 1] = {left}[-1]")
        if right not in self.columns:
            self.columns.add(right)
            self.later.append(f"c{right} = matrix(orders.stop, 1, {right}[::-1] + padding)")
        return f"(r{left} * c{right})[0, 0]"

    def _series_product(self, a: str, b: str) -> str:
        left, right = sorted((a, b), key=lambda name: (name in self.columns, self.uses[name]))
        return self._convolution(left, right)
