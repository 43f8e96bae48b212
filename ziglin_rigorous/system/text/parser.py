"""A recursive-descent parser from text to exact expressions. Nothing is evaluated as Python."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from ...errors import InputError, quoted
from .. import limits
from ..exact.functions import FUNCTIONS as FUNCTIONS
from ..exact.functions import apply
from ..exact.graph import Graph, Node
from ..exact.sheets import Sheets
from .ambiguity import check_operators, operator_before
from .hints import function_hint, listing
from .tokens import INVISIBLE_TIMES, Token, located, plain_text, spelled_out, tokenize

CONSTANTS = ("pi", "i", "I")
_NOT_HOLOMORPHIC = re.compile(
    "f?abs|sign|sgn|re|im|real|imag|arg|conj|conjugate|min|max|floor|ceil|ceiling|round|mod|"
    "heaviside|piecewise",
    re.IGNORECASE,
)
_ORDER = re.compile(r"\^ \( (digits|name) \)")
_SHIFTED_ORDER = re.compile(r"\^ \( name [+-] digits \)")
_UNDECLARED = {
    **dict.fromkeys("eE", " The exponential is written exp(x)."),
    "t": ' If it is the time, add the line time = "t" above the tables.',
    "'": " Derivatives go in `equations`, or in a `lagrangian` with no `velocities`.",
}


def parse(
    text: str,
    where: str,
    names: Mapping[str, Node],
    graph: Graph,
    sheets: Sheets,
    reserved: Sequence[str] = (),
    equation: bool = False,
) -> Node:
    """Raises InputError, naming `where` and the position, unless all of the text is understood.

    A name in `reserved` never means i or pi, even as the suffix of 2i or where `names` lacks it.
    Of an equation, it returns the left side less the right.
    """
    try:
        with graph.limited():
            return _Parser(text, names, graph, sheets, reserved).whole(equation)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def parse_constant(text: str, where: str) -> Node:
    graph = Graph()
    return parse(text, where, {}, graph, Sheets(graph))


def parse_rational(text: str, where: str) -> Fraction:
    node = parse_constant(text, where)
    if node.op != "rational":
        raise InputError(f"{where}: {quoted(text)} is not a real rational number")
    return Fraction(node.value)


class _Parser:
    def __init__(
        self,
        text: str,
        names: Mapping[str, Node],
        graph: Graph,
        sheets: Sheets,
        reserved: Sequence[str],
    ) -> None:
        self.text, self.names, self.graph, self.sheets = text, names, graph, sheets
        self.reserved, self.reserved_words = set(reserved), set(map(spelled_out, reserved))
        self.spellings: dict[str, list[Node]] = {}
        for name, node in names.items():
            self.spellings.setdefault(spelled_out(name), []).append(node)
        self.tokens = tokenize(text)
        check_operators(text, self.tokens, {*self.spellings, *self.reserved_words, *CONSTANTS})
        self.shown = list(map(plain_text, self.tokens))
        self.position = 0
        self.depth = 0

    @property
    def ahead(self) -> Token:
        return self.tokens[self.position]

    def take(self) -> Token:
        self.position += 1
        return self.tokens[self.position - 1]

    def error(self, token: Token, message: str) -> InputError:
        return located(self.text, token.start, message)

    def at(self, token: Token, build: Callable[..., Node], *args: object) -> Node:
        """Gives the graph's own errors, such as a division by zero, a position."""
        try:
            return build(*args)
        except InputError as error:
            raise self.error(token, str(error)) from None

    def whole(self, equation: bool) -> Node:
        for token in [token for token in self.tokens if token.kind == "="][equation:]:
            advice = "An equation has one." if equation else "Write only the right-hand side."
            raise self.error(token, f"unexpected '='. {advice}")
        node = self.sum()
        if equation:
            if self.ahead.kind == "end":
                raise self.error(self.ahead, "an equation needs its other side, such as = 0")
            self.expect("=")
            node -= self.sum()
        self.expect("end")
        return node

    def expect(self, kind: str) -> None:
        previous, token = self.tokens[self.position - 1], self.take()
        if token.kind == kind:
            return
        if token.kind in ("end", "="):
            raise self.error(token, "a closing bracket is missing")
        if token.kind == ")":
            raise self.error(token, "this bracket closes nothing")
        if token.kind in ("raised", "^"):
            raise self.error(token, "a power of a power needs brackets")
        raise self.error(token, f"an operator is missing. {self.missing(previous, token)}")

    def missing(self, previous: Token, token: Token) -> str:
        left, right = self.text[previous.start : previous.end], plain_text(token)
        if previous.kind == "number" and token.kind == "fraction":
            return f"Write ({left} + {token.text}) or {left}*{right}."
        if token.kind == "(" and any(name.endswith("'") for name in self.names):
            return f"Write an unknown with no argument, and a product as {quoted(f'{left}*(')}."
        if previous.kind == token.kind == "number":
            return "Write a number with no space in it, and a product with *."
        if operator_before(self.tokens, self.position - 2) == "/":
            return "Write a/(b*c) or (a/b)*c."
        return f"For a product, write {quoted(f'{left}*{right}')}."

    def sum(self) -> Node:
        node = self.product()
        while self.ahead.kind in ("+", "-"):
            token = self.take()
            term = self.product()
            node = self.at(token, self.graph.add, node, term if token.kind == "+" else -term)
        return node

    def product(self) -> Node:
        node = self.signed()
        while self.ahead.kind in ("*", "/"):
            token = self.take()
            operation = Node.__mul__ if token.kind == "*" else Node.__truediv__
            node = self.at(token, operation, node, self.signed())
            if token.kind == "/" and self.ahead.text == INVISIBLE_TIMES:
                advice = "An invisible product sign stands here. Write a/(b*c) or (a/b)*c."
                raise self.error(self.ahead, f"ambiguous. {advice}")
        return node

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > limits.EXPRESSION_NESTING:
            problem = f"nested past the limit of {limits.EXPRESSION_NESTING}"
            raise self.error(self.ahead, f"{problem}. Name its inner parts under [definitions].")
        if self.ahead.kind in ("+", "-"):
            node = self.signed() if self.take().kind == "+" else -self.signed()
        else:
            node = self.power()
        self.depth -= 1
        return node

    def power(self) -> Node:
        first = self.position
        base = self.atom()
        if self.ahead.kind not in ("^", "raised"):
            return base
        self.refuse_hidden_derivative(self.tokens[first])
        bracketed = self.tokens[first].kind == "("
        text = self.source(first + bracketed, self.position - bracketed)
        token = self.take()
        exponent = self.signed() if token.kind == "^" else self.number(token)
        return self.at(token, self.raised, base, exponent, text)

    def refuse_hidden_derivative(self, base: Token) -> None:
        """Beside y', a reader takes y^(4) for the fourth derivative."""
        if f"{spelled_out(base.text)}'" not in self.spellings:
            return
        following = self.tokens[self.position : self.position + 6]
        shape = " ".join("digits" if token.text.isdigit() else token.kind for token in following)
        # SymPy prints a power as y**(n + 1), which no one takes for a derivative.
        shifted = _SHIFTED_ORDER.match(shape) and self.text[self.ahead.start] == "^"
        if shifted or _ORDER.match(shape):
            power = "**(n + 1)" if shifted else f"^{following[2].text}"
            advice = f"Write a derivative with primes, and a power as {power}."
            raise self.error(self.ahead, f"ambiguous. {advice}")

    def source(self, first: int, stop: int) -> str:
        return "".join(self.shown[first:stop])

    def raised(self, base: Node, exponent: Node, text: str) -> Node:
        if exponent.op != "rational":
            return self.graph.function("exp", exponent * self.sheets.branch(base, None, text))
        numerator, denominator = exponent.value.as_integer_ratio()
        if max(abs(numerator), denominator) > limits.EXPONENT:
            remedy = "Write it as a short fraction, such as (1/3), or write exp(w*log(u)) for u^w."
            raise limits.PastLimit(
                "the exponent's numerator or denominator", limits.EXPONENT, remedy
            )
        if denominator > 1:
            base = self.sheets.branch(base, denominator, text)
        return base ** int(numerator)

    def atom(self) -> Node:
        token = self.take()
        if token.kind in ("number", "fraction"):
            return self.number(token) * self.imaginary_suffix(token)
        if token.kind == "name":
            return self.name(token)
        if token.kind == "(":
            node = self.sum()
            self.expect(")")
            return node
        found = "the end" if token.kind == "end" else quoted(token.text)
        raise self.error(token, f"expected a number, a name or a bracket, found {found}")

    def number(self, token: Token) -> Node:
        exponent = token.text.lower().partition("e")[2]
        if len(token.text) > limits.NUMBER_DIGITS or abs(int(exponent or 0)) > limits.NUMBER_DIGITS:
            problem = f"the number passes the limit of {limits.NUMBER_DIGITS} digits"
            raise self.error(token, f"{problem}. Round it, or rescale the units.")
        self.refuse_hidden_product(token)
        self.refuse_hidden_sum(token)
        return self.graph.rational(Fraction(token.text))

    def refuse_hidden_product(self, token: Token) -> None:
        """Where e1 is declared, 2e1 may be 2*e1 without its sign."""
        name = token.text.lstrip("0123456789.")
        if name in self.reserved:
            digits = token.text.removesuffix(name)
            advice = f"Write {digits}*10^{name[1:]} or {digits}*{name}."
            raise self.error(token, f"ambiguous, since {name} is declared. {advice}")

    def refuse_hidden_sum(self, token: Token) -> None:
        """Within a formula that declares e, a reader takes 2e-1 for 2*e - 1."""
        match = re.fullmatch(r"(.+)([eE])([-+].+)", token.text)
        if not match or match[2] not in self.reserved:
            return
        if any(other is not token and other.kind not in ("+", "-", "end") for other in self.tokens):
            digits, letter, power = match.groups()
            advice = f"Write {digits}*10^({power}) or {digits}*{letter}{power}."
            raise self.error(token, f"ambiguous, since {letter} is declared. {advice}")

    def imaginary_suffix(self, number: Token) -> Node:
        """The i of 2.5i, or 1 if there is none."""
        suffix = self.ahead
        if suffix.text not in ("i", "j", "I") or suffix.start != number.end:
            return self.graph.one
        if suffix.text in self.reserved:
            return self.graph.one
        before = operator_before(self.tokens, self.position - 1)
        if before in ("/", "^") or self.tokens[self.position + 1].kind in ("^", "raised"):
            raise self.error(suffix, "ambiguous. Use * and brackets, as in (1/2)*i or 1/(2*i).")
        self.take()
        return self.graph.i

    def name(self, token: Token) -> Node:
        if token.text in self.names:
            return self.names[token.text]
        word = spelled_out(token.text)
        matches = self.spellings.get(word, [])
        if token.text in self.reserved or (not matches and word in self.reserved_words):
            advice = "Only a constant can stand here. What varies goes under [definitions]."
            problem = f"{quoted(token.text)} is not a parameter declared above this"
            raise self.error(token, f"{problem}. {advice}")
        if len(matches) > 1:
            raise self.error(token, f"{quoted(token.text)} could be either of two declared names")
        if matches and word == "pi":
            advice = "Spell the name as it is declared, or rename the symbol to use the number."
            raise self.error(token, f"ambiguous: the number π, or the declared name? {advice}")
        if matches:
            return matches[0]
        if word in CONSTANTS:
            return self.graph.pi if word == "pi" else self.graph.i
        if word in FUNCTIONS:
            if self.take().kind != "(":
                inverse = f"; its inverse function is a{word}(x)" * (f"a{word}" in FUNCTIONS)
                advice = f"{word}(x), or {word}(x)^2{inverse}"
                raise self.error(token, f"{word} needs brackets: {advice}")
            first = self.position
            argument = self.sum()
            text = self.source(first, self.position)
            self.expect(")")
            unit = "sqrt(-1)" if "i" in self.reserved else "i"
            return self.at(token, apply, word, argument, text, self.sheets, unit)
        if self.ahead.kind != "(":
            advice = listing([*self.names, "pi"])
            advice += _UNDECLARED.get(word[-1] if word.endswith("'") else word, "")
            raise self.error(token, f"{quoted(token.text)} is not declared. {advice}")
        if _NOT_HOLOMORPHIC.fullmatch(word):
            raise self.error(token, f"{word} is not holomorphic, so it has no complex-time flow")
        advice = function_hint(word, FUNCTIONS)
        raise self.error(token, f"unknown function {quoted(word)}. {advice}")
