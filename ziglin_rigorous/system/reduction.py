"""The equations of a system from which some continuous symmetries are divided out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from ..errors import InputError
from . import limits
from .equations import Equations
from .exact.graph import Node, ancestors, partial_derivatives, substitute
from .exact.inversion import inverse_blocks
from .kinds import Kind, VectorField


@dataclass(frozen=True)
class Symmetry:
    """A vector field g, as text. Nothing has shown yet that it is a symmetry."""

    integral: str | None = None
    """I, if g is {x, I}."""
    components: tuple[str, ...] = ()
    """Otherwise g itself."""

    @property
    def text(self) -> str:
        return f"({', '.join(self.components)})" if self.integral is None else self.integral

    def field(self, equations: Equations) -> list[Node]:
        if self.integral is None:
            if len(self.components) != len(equations.variables):
                raise InputError("reduction: a field needs one component for each variable")
            return [equations.parse_function(text, "reduction") for text in self.components]
        return equations.flow_of(equations.parse_function(self.integral, "reduction"))


class ReducedEquations(Equations):
    """x' = f − Σ cⱼ gⱼ, where the cⱼ solve Σ dφᵢ(gⱼ) cⱼ = dφᵢ(f), so that each φᵢ is conserved.

    The variables, the roots and the graph are those of `full`. This is a plain vector field, which
    is not Hamilton's equations of H. Its guards include the determinant of dφᵢ(gⱼ).
    Raises Singular if that vanishes identically.
    """

    def __init__(
        self, full: Equations, symmetries: Sequence[Symmetry], slices: Sequence[str]
    ) -> None:
        if full.is_linear:
            raise InputError("reduction: the equations are linear")
        if not 0 < len(symmetries) == len(slices) <= limits.SYMMETRIES:
            raise InputError(f"reduction: it takes 1 to {limits.SYMMETRIES} symmetries and slices")
        self._share(full)
        self._full, self.form, self.hamiltonian, self.poisson_tensor = (
            full,
            "vector_field",
            None,
            None,
        )
        with self.graph.limited("reduction"):
            with self._reader.noting_reciprocals() as written:
                self.generators = [symmetry.field(full) for symmetry in symmetries]
            self.slices = [self._affine(text) for text in slices]
            self.rates = self._rates()
            """The cⱼ."""
            self.field = [
                component - self.graph.dot(self.rates, column)
                for component, *column in zip(full.field, *self.generators, strict=True)
            ]
            for function in self.slices:
                if function in self.variables:  # Its rate is 0, which balls would only enclose.
                    self.field[self.variables.index(function)] = self.graph.zero
            self.state_field = self._with_sheets(self.field)
        texts = [symmetry.integral for symmetry in symmetries if symmetry.integral is not None]
        self.momenta = [full.parse_function(text, "reduction") for text in texts]
        """The functions whose flows are among the `generators`."""
        # A rate that is literally 0 drops its field from the sum, so the parts are searched.
        parts = [*written, *self.momenta, *self.reciprocals, *chain(*self.generators)]
        own = [node for node in ancestors(parts) if node.op == "inverse"]
        self.guards = list(dict.fromkeys(full.guards + own))
        self.check_constants(self.field + self.guards)

    @property
    def kind(self) -> Kind:
        return VectorField()

    @property
    def full(self) -> Equations:
        return self._full

    def _affine(self, text: str) -> Node:
        """Rebuilt from constants that exist, as the text may hide an undefined term."""
        function = self.parse_in_variables(text, "reduction, a slice")
        slopes = partial_derivatives(function, self.variables)
        (offset,) = substitute([function], dict.fromkeys(self.variables, self.graph.zero))
        if not all(node.is_constant for node in [offset, *slopes]):
            raise InputError("reduction: a slice must be an affine function of the variables")
        self.check_constants([offset, *slopes])
        return self.graph.dot(slopes, self.variables) + offset

    def _rates(self) -> list[Node]:
        """By Cramer's rule."""
        dot, normals = self.graph.dot, [self.gradient(function) for function in self.slices]
        drifts = [dot(normal, self.full.field) for normal in normals]
        matrix = [[dot(normal, g) for g in self.generators] for normal in normals]
        blocks, rates = inverse_blocks(matrix, self.sheets), {}
        self.reciprocals = [block.reciprocal for block in blocks]
        """Their product is ±1 over the determinant."""
        for block in blocks:
            for column, row in zip(block.columns, block.adjugate, strict=True):
                rates[column] = dot(row, (drifts[i] for i in block.rows)) * block.reciprocal
        return [rates[column] for column in range(len(matrix))]
