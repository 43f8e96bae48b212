"""What the arguments share: the field, subspaces and symmetries, with their exact identities."""

from collections.abc import Callable
from itertools import combinations

from sympy import S

from .expressions import Expr
from .identities import is_shown_zero, require_zero
from .parser import Scope
from .system import System
from .tape import Tape
from .verdicts import require


def field_tape(system: System) -> Tape:
    """f, Df, and all that must stay defined. A linear system has t′ = 1 and y = 0 as its state."""
    return tape_of_field(system, system.field, system.hamiltonian, system.hazards)


def tape_of_field(
    system: System, field: list[Expr], hamiltonian: Expr, hazards: list[Expr]
) -> Tape:
    """The same, from other formulas for the system's field and H."""
    g, x = system.graph, system.variables
    if system.canonical:
        # Df is made of the second derivatives of H, and one order of each pair suffices.
        [gradient], n = g.jacobian([hamiltonian], x), len(x) // 2
        indices = range(2 * n)
        hessian = [
            [g.derivative(gradient[max(i, j)], x[min(i, j)]) for j in indices] for i in indices
        ]
        jacobian = hessian[n:] + [[-entry for entry in row] for row in hessian[:n]]
    elif system.matrix is None:
        jacobian = g.jacobian(field, x)
    else:
        zeros = [S.Zero] * len(system.matrix)
        x, field = x + [g.variable() for _ in zeros], field + zeros
        jacobian = [[S.Zero, *row] for row in [zeros, *system.matrix]]
    return Tape(g, x, field, [entry for row in jacobian for entry in row], hazards)


def affine_part(system: System, images: list[Expr], variables: list[Expr]) -> list[list[Expr]]:
    """The matrix of a map that must be affine in these variables, and depend on no others."""
    g = system.graph
    matrix = g.jacobian(images, variables)
    own = all(g.variables_in(e) <= set(variables) for e in images)
    constant = not any(g.variables_in(entry) for row in matrix for entry in row)
    require(own and constant, "witness: a subspace or reversor is not affine")
    return matrix


class Subspace:
    def __init__(self, system: System, table: dict[str, str], scope: Scope) -> None:
        self.system, x = system, system.variables
        self.bound = {system.index(name): scope.read(text) for name, text in table.items()}
        require(len(self.bound) == len(table), "witness: a variable is given twice")
        self.free = [k for k in range(len(x)) if k not in self.bound]
        images = [self.bound.get(k, x[k]) for k in range(len(x))]
        self.directions = affine_part(system, images, [x[k] for k in self.free])
        self.equations = [x[k] - image for k, image in self.bound.items()]
        self.normals = system.graph.jacobian(self.equations, x)
        self.restrict = self._restriction({x[k]: image for k, image in self.bound.items()})
        self.embedding = Tape(system.graph, [x[k] for k in self.free], images)

    def _restriction(self, images: dict[Expr, Expr]) -> Callable[[Expr], Expr]:
        """Roots whose radicands agree on the subspace start on one branch, and so stay equal."""
        g = self.system.graph
        for a, b in combinations(self.system.sheets if images else [], 2):
            if g.atoms[a].degree == g.atoms[b].degree and b not in images:
                restrict = g.substitution(images)
                if is_shown_zero(g, restrict(g.atoms[a].argument - g.atoms[b].argument)):
                    images = images | {b: restrict(a)}
        return g.substitution(images)

    def require_zero(self, expressions: list[Expr], hypothesis: str) -> None:
        require_zero(self.system.graph, map(self.restrict, expressions), hypothesis)

    def require_conserved(
        self, integrals: list[Expr], hypothesis: str, field: list[Expr] | None = None
    ) -> None:
        """By the system's field or a reduced one. H is conserved by the construction of both."""
        system, g = self.system, self.system.graph
        gradients = g.jacobian((e for e in integrals if e != system.hamiltonian), system.variables)
        self.require_zero([g.dot(row, field or system.field) for row in gradients], hypothesis)

    def require_tangent(self, vector: list[Expr], hypothesis: str) -> None:
        g = self.system.graph
        require_zero(g, (g.dot(row, vector) for row in self.normals), hypothesis)


def symmetry(system: System, images: list[Expr], hypothesis: str) -> Callable[[Expr], Expr]:
    """Composition with a map of the variables. It must keep each radicand, and keeps each root."""
    g = system.graph
    moved = g.substitution(
        dict(zip(system.variables, images, strict=True)) | {s: s for s in system.sheets}
    )
    radicands = [g.atoms[s].argument for s in system.sheets]
    require_zero(g, (moved(u) - u for u in radicands), hypothesis)
    return moved
