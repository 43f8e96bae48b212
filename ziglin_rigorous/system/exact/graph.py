"""Expressions as a graph in which equal subexpressions are one node.

The only rewriting is ring arithmetic with rational numbers. In particular x/x is not cancelled and
every reciprocal is remembered, so that a proof can show that no denominator vanishes.
"""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...errors import InputError
from .. import limits
from ..limits import PastLimit

_SHORTEN = "Keep products factored, and name repeated parts under [definitions]."


@dataclass(eq=False, repr=False, slots=True)
class Node:
    """`op` is one of: rational, i, pi, algebraic, root, log, asin, atan (all constant), variable,
    add, mul, inverse, exp, sin, cos; or exprel, which only `removable` brings in. Its arguments
    are u and a whole number n, and it is the n-th derivative of (exp(u) − 1)/u."""

    graph: Graph
    index: int
    op: str
    args: tuple[Node, ...]
    value: Any
    support: int
    """Bit mask of the variables that occur."""
    weight: int
    """Bounds the degree and coefficient size after expansion, which the node count does not."""

    @property
    def is_constant(self) -> bool:
        return self.support == 0

    @property
    def is_zero(self) -> bool:
        """True for the literal 0 only; `identities.all_zero` decides the rest."""
        return self is self.graph.zero

    def __add__(self, other: Node) -> Node:
        return self.graph.add(self, other)

    def __neg__(self) -> Node:
        return self.graph.scale(-1, self)

    def __sub__(self, other: Node) -> Node:
        return self + -other

    def __mul__(self, other: Node) -> Node:
        return self.graph.mul(self, other)

    def __truediv__(self, other: Node) -> Node:
        return self * self.graph.inverse(other)

    def __pow__(self, exponent: int) -> Node:
        if exponent < 0:
            return self.graph.inverse(self) ** -exponent
        if exponent <= 1:
            return self if exponent else self.graph.one
        if exponent % 2:
            return self ** (exponent - 1) * self
        half = self ** (exponent // 2)
        return half * half


class Graph:
    """`key` is that of the system's equations, for a limit that is met after they are read."""

    def __init__(self, key: str = "") -> None:
        self._key, self._room = key, 1
        self._nodes: dict[tuple[Any, ...], Node] = {}
        self._variable_count = 0
        self._allowance = math.inf
        self.cancels_minors = True
        self.reciprocals: dict[Node, None] = {}
        self.zero = self.rational(0)
        self.one = self.rational(1)
        self.i = self.node("i")
        self.pi = self.node("pi")

    @contextmanager
    def limited(self, where: str = "") -> Iterator[None]:
        """Bounds the work of one job. The node count does not, as nodes are reused.

        A limit's message gains `where`, unless an inner job has named the place.
        """
        outermost = self._allowance == math.inf
        self._allowance = min(self._allowance, self._room * limits.GRAPH_WORK)
        try:
            yield
        except PastLimit as error:
            raise InputError(f"{where}: {error}" if where else str(error)) from None
        finally:
            if outermost:
                self._allowance = math.inf

    def make_room_for_inverse(self) -> None:
        """The derivatives of a large inverse matrix are long, however short its entries are."""
        self._allowance += (limits.LARGE_INVERSE_FACTOR - self._room) * limits.GRAPH_WORK
        self._room = limits.LARGE_INVERSE_FACTOR

    def with_key(self, error: PastLimit) -> InputError:
        """Within a job, `limited` names the place. Outside one, it is the equations."""
        is_outside = self._allowance == math.inf
        return InputError(f"{self._key}: {error}") if is_outside and self._key else error

    def spend(self, work: int) -> None:
        self._allowance -= work
        if self._allowance < 0:
            limit = self._room * limits.GRAPH_WORK
            raise PastLimit("the work of building the equations", limit, _SHORTEN)

    def node(self, op: str, *args: Node, value: Any = None) -> Node:
        self.spend(1)
        key = (op, value, *(arg.index for arg in args))
        if key not in self._nodes:
            if len(self._nodes) >= (most := self._room * limits.GRAPH_NODES):
                raise self.with_key(PastLimit("the number of operations", most, _SHORTEN))
            support = 0
            for arg in args:
                support |= arg.support
            weights = [arg.weight for arg in args]
            weight = sum(weights) if op == "mul" else max(weights, default=1)
            if weight > limits.EXPANDED_WEIGHT:
                what, remedy = "the degree of powers of powers", "Check the exponents."
                raise self.with_key(PastLimit(what, limits.EXPANDED_WEIGHT, remedy))
            self._nodes[key] = Node(self, len(self._nodes), op, args, value, support, weight)
        return self._nodes[key]

    def variable(self, name: str) -> Node:
        """A new variable; the name is only a label."""
        node = self.node("variable", value=(name, self._variable_count))
        node.support = 1 << self._variable_count
        self._variable_count += 1
        return node

    def rational(self, value: Fraction | int) -> Node:
        value = Fraction(value)
        bits = max(value.numerator.bit_length(), value.denominator.bit_length())
        if bits > limits.NUMBER_BITS:
            what = "the count of bits in a number"
            raise self.with_key(PastLimit(what, limits.NUMBER_BITS, "Rescale the units."))
        self._allowance -= bits // 128
        node = self.node("rational", value=value)
        node.weight = bits
        return node

    def _split(self, node: Node) -> tuple[Fraction | int, Node]:
        """Rational factors are kept outermost, so that x*y and -2*x*y share one product."""
        if node.op == "rational":
            return node.value, self.one
        if node.op == "mul" and node.args[0].op == "rational":
            return node.args[0].value, node.args[1]
        return 1, node

    def scale(self, factor: Fraction | int, node: Node) -> Node:
        own, core = self._split(node)
        factor *= own
        if factor == 0 or core is self.one:
            return self.rational(factor)
        return core if factor == 1 else self.node("mul", self.rational(factor), core)

    def add(self, left: Node, right: Node) -> Node:
        if left.is_zero or right.is_zero:
            return right if left.is_zero else left
        (a, x), (b, y) = sorted(map(self._split, (left, right)), key=lambda term: term[1].index)
        if x is y:
            return self.scale(a + b, x)
        if abs(a) == abs(b) and x is not self.one:
            return self.scale(a, self.node("add", x, self.scale(1 if a == b else -1, y)))
        return self.node("add", self.scale(a, x), self.scale(b, y))

    def mul(self, left: Node, right: Node) -> Node:
        (a, x), (b, y) = sorted(map(self._split, (left, right)), key=lambda term: term[1].index)
        return self.scale(a * b, y if x is self.one else self.node("mul", x, y))

    def inverse(self, node: Node) -> Node:
        factor, core = self._split(node)
        if factor == 0:
            raise InputError("division by zero")
        if core is not self.one:
            core = self.node("inverse", core)
            self.reciprocals[core] = None
        return self.scale(1 / Fraction(factor), core)

    def function(self, op: str, argument: Node) -> Node:
        """exp, sin or cos."""
        if argument.is_zero:
            return self.zero if op == "sin" else self.one
        if op != "exp" and self._split(argument)[0] < 0:
            mirrored = self.node(op, -argument)
            return -mirrored if op == "sin" else mirrored
        return self.node(op, argument)

    def sum(self, terms: Iterable[Node]) -> Node:
        return sum(terms, self.zero)

    def dot(self, left: Iterable[Node], right: Iterable[Node]) -> Node:
        pairs = zip(left, right, strict=True)
        return self.sum(a * b for a, b in pairs if not (a.is_zero or b.is_zero))


def ancestors(outputs: Iterable[Node], done: Container[Node] = ()) -> list[Node]:
    """The outputs and all that they are built from, arguments first, stopping at `done`."""
    seen = {node for node in outputs if node not in done}
    pending = list(seen)
    while pending:
        for arg in pending.pop().args:
            if arg not in seen and arg not in done:
                seen.add(arg)
                pending.append(arg)
    return sorted(seen, key=lambda node: node.index)


def substitute(outputs: Iterable[Node], images: Mapping[Node, Node]) -> list[Node]:
    """Replaces variables, or other nodes, all at once."""
    outputs = list(outputs)
    new: dict[Node, Node] = {}
    for node in ancestors(outputs):
        if node in images or node.is_constant or node.op == "variable":
            new[node] = images.get(node, node)
        else:
            new[node] = rebuilt(node, [new[arg] for arg in node.args])
    return [new[node] for node in outputs]


def rebuilt(node: Node, args: Sequence[Node]) -> Node:
    """The operation of a node that is not constant, on other arguments."""
    match node.op:
        case "add":
            return args[0] + args[1]
        case "mul":
            return args[0] * args[1]
        case "inverse":
            return node.graph.inverse(args[0])
        case "exprel":
            return node.graph.node("exprel", *args)
    return node.graph.function(node.op, args[0])


def partial_derivatives(output: Node, variables: Iterable[Node]) -> list[Node]:
    """Reverse-mode differentiation, which treats all variables as independent."""
    graph = output.graph
    variables = list(variables)
    wanted = sum({variable.support for variable in variables})
    adjoint = {output: graph.one}
    for node in reversed(ancestors([output])):
        if node.support & wanted:
            for arg, slope in zip(node.args, _slopes(node), strict=True):
                if arg.support & wanted:
                    adjoint[arg] = adjoint.get(arg, graph.zero) + adjoint[node] * slope
    return [adjoint.get(variable, graph.zero) for variable in variables]


def _slopes(node: Node) -> tuple[Node, ...]:
    """The derivative of a node with respect to each of its arguments."""
    graph = node.graph
    match node.op:
        case "add":
            return graph.one, graph.one
        case "mul":
            return node.args[::-1]
        case "inverse":
            return (-(node * node),)
        case "exp":
            return (node,)
        case "exprel":
            return graph.node("exprel", node.args[0], node.args[1] + graph.one), graph.zero
        case "sin":
            return (graph.function("cos", node.args[0]),)
        case "cos":
            return (-graph.function("sin", node.args[0]),)
    return ()
