"""Programs for solutions on which some variables stay exactly 0, as on an invariant subspace."""

from __future__ import annotations

from collections.abc import Set
from copy import copy

from ..system.exact.graph import Node
from ..system.exact.program import Instruction, Program


def resting_variables(field: Program, zeros: Set[int]) -> frozenset[int]:
    """The most variables among `zeros` whose rates are plainly 0 wherever they all are."""
    while True:
        vanishing = _vanishing(field, zeros)
        kept = frozenset(k for k in zeros if field.outputs[k] in vanishing)
        if kept == zeros:
            return kept
        zeros = kept


def _vanishing(program: Program, zeros: Set[int]) -> set[int]:
    """Registers that are 0 wherever these inputs are 0 and the program is defined."""
    constants = enumerate(program.constants, program.input_count)
    found = {*zeros, *(k for k, node in constants if node.is_zero)}
    angles = set()
    first = program.input_count + len(program.constants)
    for register, (op, left, right) in enumerate(program.instructions, first):
        if op == "sin_cos" and left in found:
            angles.add(register)
        elif (
            (op == "mul" and (left in found or right in found))
            or (op in ("add", "sub") and left in found and right in found)
            or (op == "sin" and left in angles)
        ):
            found.add(register)
    return found


def restricted(program: Program, zeros: Set[int], zero: Node) -> Program:
    """Has the same outputs where the inputs `zeros` are 0, and is defined at the same such points.

    An output that is plainly 0 becomes the last constant, which is `zero`.
    """
    vanishing, blank = _vanishing(program, zeros), min(zeros)
    first = program.input_count + len(program.constants)
    same = [blank if k in vanishing else k for k in range(first + len(program.instructions))]
    code: dict[int, Instruction] = {}
    for register, (op, left, right) in enumerate(program.instructions, first):
        if register in vanishing:
            continue
        if op in ("add", "sub") and right in vanishing:
            same[register] = same[left]
        elif op == "add" and left in vanishing and right not in range(program.input_count, first):
            same[register] = same[right]
        else:
            is_scalar = right in range(program.input_count, first)
            code[register] = Instruction(op, same[left], right if is_scalar else same[right])

    # A reciprocal stays even if it is multiplied by 0, since it must be shown to exist.
    needed = {same[k] for k in program.outputs}
    for register, (op, left, right) in reversed(code.items()):
        if register in needed or op == "inverse":
            needed |= {register, left, right}
    kept = [register for register in code if register in needed]
    place = {k: k for k in range(first)} | {k: n for n, k in enumerate(kept, first + 1)}
    result = copy(program)
    result.constants = [*program.constants, zero]
    result.instructions = [
        Instruction(op, place[left], place[right])
        for op, left, right in map(code.__getitem__, kept)
    ]
    result.outputs = [first if k in vanishing else place[same[k]] for k in program.outputs]
    return result
