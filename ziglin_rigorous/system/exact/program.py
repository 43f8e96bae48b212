"""The straight-line program that balls, series and floats all run."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from .graph import Node, ancestors

Value = TypeVar("Value")


class Algebra(Protocol[Value]):
    """Values also support +, − and *, with a value or a scalar on the right."""

    def constant(self, scalar: Any) -> Value: ...
    def inverse(self, value: Value) -> Value: ...
    def exp(self, value: Value) -> Value: ...
    def exprel(self, value: Value, n: Any) -> Value: ...
    def sin_cos(self, value: Value) -> tuple[Value, Value]: ...


class Instruction(NamedTuple):
    """Appends one register. `sin_cos` holds a pair, from which `sin` and `cos` pick."""

    op: str
    left: int
    right: int


class Program:
    """The registers are the inputs, then the constants, then one for each instruction."""

    def __init__(self, inputs: Sequence[Node], outputs: Sequence[Node]) -> None:
        self.input_count = len(inputs)
        plan = {node: _operands(node) for node in ancestors(outputs) if not node.is_constant}
        needed = set(outputs)
        for node in reversed(plan):
            if node in needed:
                needed.update(plan[node][1])
        self.constants = sorted((n for n in needed if n.is_constant), key=lambda n: n.index)
        self.instructions: list[Instruction] = []
        register = {node: k for k, node in enumerate([*inputs, *self.constants])}
        first = len(register)
        emitted: dict[Instruction, int] = {}

        def emit(op: str, left: int, right: int) -> int:
            instruction = Instruction(op, left, right)
            if instruction not in emitted:
                emitted[instruction] = first + len(self.instructions)
                self.instructions.append(instruction)
            return emitted[instruction]

        for node, (op, args) in plan.items():
            if node in needed and op != "variable":
                left, right = register[args[0]], register[args[-1]]
                if op in ("sin", "cos"):
                    left = right = emit("sin_cos", left, right)
                register[node] = emit(op, left, right)
        self.outputs = [register[node] for node in outputs]

    def bind(
        self, algebra: Algebra[Value], scalars: Sequence[Any]
    ) -> Callable[[Sequence[Value]], list[Value]]:
        """The program as a function, given a scalar for each of `constants`."""
        functions: dict[str, Callable[[Any, Any], Any]] = {
            "add": operator.add,
            "sub": operator.sub,
            "mul": operator.mul,
            "inverse": lambda value, _: algebra.inverse(value),
            "exp": lambda value, _: algebra.exp(value),
            "exprel": lambda value, n: algebra.exprel(value, n),
            "sin_cos": lambda value, _: algebra.sin_cos(value),
            "sin": lambda pair, _: pair[0],
            "cos": lambda pair, _: pair[1],
        }
        code = [(functions[op], left, right) for op, left, right in self.instructions]
        fixed = {k: algebra.constant(c) for k, c in enumerate(scalars, self.input_count)}

        def run(inputs: Sequence[Value]) -> list[Value]:
            registers = [*inputs, *scalars]
            for function, left, right in code:
                registers.append(function(registers[left], registers[right]))
            return [fixed[k] if k in fixed else registers[k] for k in self.outputs]

        return run


def _operands(node: Node) -> tuple[str, tuple[Node, ...]]:
    """Puts a constant on the right, and reads a + (−b) as a subtraction."""
    if node.op in ("add", "mul"):
        left, right = node.args
        if left.is_constant:
            return node.op, (right, left)
        negated = right.op == "mul" and right.args[0].value == -1 and not right.is_constant
        if node.op == "add" and negated:
            return "sub", (left, right.args[1])
    return node.op, node.args
