"""Taylor models in σ = 2τ − 1 ∈ [−1, 1], which are centred on the middle of a step.

Each power of σ gains a bit more than a power of τ does. So a long formula needs fewer terms, or
allows a longer step, and that repays the change of variable. There is no parameter here.
"""

from __future__ import annotations

from itertools import pairwise

from flint import arb

from .taylor_model import Model


def centred(model: Model) -> Model:
    """Contains, as functions of σ, all that a model in τ contains."""
    return model(type(model)([0.5, 0.5]))


def mean_bounds(model: Model, cuts: tuple[int, ...]) -> list[arb]:
    """Σ|cₖ|·|σ|ᵏ bounds the modulus. This is its mean, in parts that start at 0 and at the cuts."""
    means = [c.abs_upper() / k for k, c in enumerate(model.coeffs(), 1)]
    return [sum(means[a:b], arb(0)) for a, b in pairwise((0, *cuts, None))]
