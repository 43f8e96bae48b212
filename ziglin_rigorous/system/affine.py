"""Exact affine maps of phase space: reversors, translations and projections on subspaces."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..errors import InputError, quoted
from .equations import Equations
from .exact.graph import Node, partial_derivatives, substitute
from .exact.identities import all_zero


class AffineMap:
    """x ↦ `linear`·x + `offset`. It leaves roots, logarithms and the parameter as they are."""

    def __init__(self, equations: Equations, images: Sequence[Node]) -> None:
        self.equations = equations
        variables = equations.variables
        self.linear = [partial_derivatives(image, variables) for image in images]
        if not all(entry.is_constant for row in self.linear for entry in row):
            raise InputError("the map is not affine")
        self.offset = substitute(images, dict.fromkeys(variables, equations.graph.zero))
        if not all(entry.is_constant for entry in self.offset):
            raise InputError("the map depends on more than the variables")
        # The text may hide an undefined term, as (x + c) − c does, and identities say nothing
        # where a term is undefined. So the map is rebuilt from constants that are shown to exist.
        equations.check_constants([*self.offset, *(entry for row in self.linear for entry in row)])
        self.images = [
            x + c for x, c in zip(self.push_forward(variables), self.offset, strict=True)
        ]
        self.substitution = dict(zip(variables, self.images, strict=True))

    def pull_back(self, functions: Iterable[Node]) -> list[Node]:
        """Each function, composed with this map."""
        return substitute(functions, self.substitution)

    def push_forward(self, vector: Sequence[Node]) -> list[Node]:
        return [self.equations.graph.dot(row, vector) for row in self.linear]

    def preserves(self, functions: Sequence[Node]) -> bool:
        return identical(self.equations, self.pull_back(functions), functions)

    def fixes(self, point: Sequence[Node]) -> bool:
        image = substitute(self.images, dict(zip(self.equations.variables, point, strict=True)))
        return identical(self.equations, image, point)


class Subspace(AffineMap):
    """The set on which some variables are affine functions of the others, the free ones.

    As a map it is the projection that keeps the free variables.
    """

    def __init__(self, equations: Equations, bound: Mapping[str, Node]) -> None:
        for name in bound:
            if name not in equations.names:
                raise InputError(f"{quoted(name)} is not a variable")
        pairs = list(zip(equations.names, equations.variables, strict=True))
        mask = sum(variable.support for name, variable in pairs if name in bound)
        if any(image.support & mask for image in bound.values()):
            raise InputError("a subspace must be written in terms of its free variables")
        super().__init__(equations, [bound.get(name, variable) for name, variable in pairs])
        self.free = [k for k, name in enumerate(equations.names) if name not in bound]


def identical(
    equations: Equations, left: Iterable[Node], right: Iterable[Node], on: AffineMap | None = None
) -> bool:
    """Whether two lists of functions agree exactly, everywhere or on a subspace."""
    differences = [a - b for a, b in zip(left, right, strict=True)]
    return all_zero(differences, equations.sheets, on.substitution if on else None)
