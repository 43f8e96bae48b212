"""Where two separatrices cross, however small the angle.

Newton's method is lost there, since a whole family of loops nearly closes. So each passage is
pinned at its middle, and may jump there. That problem is well conditioned. The jump is Melnikov's
function of the pin, whose zero the secant method finds.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ....system.context import precision
from ...numerics.arrays import Array, Random, largest
from ...orbits.bundles import Orbit
from ...orbits.chains import Chain, Legs, corrections, legs_of
from ...orbits.precise import PreciseChain, real_midpoints
from ...orbits.space import Space
from .excursions import Excursion, Home
from .separatrices import NEAR, Loop, Passage, loop_of, passages_round

DEPTHS = (NEAR, 1e-8, 1e-12)
"""A loop that comes this close to its stations shows a splitting somewhat above the square."""
_VISIBLE = 300
_PROBE = 1 / 12
"""The steps of a pin, as a share of a lap's advance."""
_ROUNDING, _SMALL = 1e-13, 1e-7
_MOST_CORRECTIONS, _MOST_SECANTS = 25, 30
_SPARE_BITS = 28


class _Lost(ArithmeticError):
    pass


@dataclass(frozen=True)
class Splitting:
    passages: list[Passage]
    slope: float
    """About the angle at which the separatrices cross."""


@dataclass(frozen=True)
class ThinOrbit(Orbit):
    """Where the bundles are nearly parallel, `frames` has a stand-in for the contracting one."""

    precise: PreciseChain
    bundles: Array
    """The true `directions`, in Arb."""
    growths: Array
    angle: float
    """The sine of the least one between the bundles."""

    @property
    def steps(self) -> Array:
        return self.growths[..., None] * np.eye(2)


@dataclass(frozen=True)
class ThinLayer:
    home: ThinOrbit
    excursion: Excursion
    orbit: ThinOrbit
    """That of the excursion."""
    bits: int


class _Pinned:
    def __init__(self, space: Space, chain: Chain, middles: list[int], advances: Array) -> None:
        self.chain = PreciseChain.of(space, chain)
        self._middles, self._origins = middles, self.chain.points[middles]
        self.lengths = np.linalg.norm(advances, axis=1)
        self._along = advances / self.lengths[:, None]
        self._across: Array = None
        self._is_closed = False

    def jumps(self, pins: Array, bits: int, share: float = 1e-4) -> Array:
        """With the middles moved by `pins`. Right to this share, or else to these bits."""
        size = np.inf
        for count in range(_MOST_CORRECTIONS):
            chain, noise = self.chain, 0.0
            legs = legs_of(chain.space, chain.rounded()[None], True, chain.normals)
            if self._is_closed and not count:
                # Gaps in doubles would only spoil a chain that is closed already.
                legs, noise = replace(legs, gaps=0 * legs.gaps, errors=0 * legs.errors), np.inf
            elif size < _SMALL:
                legs = chain.sharpened(legs, bits)
            else:
                noise = _ROUNDING
            jumps, size = self._correct(legs, pins)
            if not size < 1:
                break
            if size * (size + _ROUNDING) + noise < max(share * largest(jumps), 2.0 ** (8 - bits)):
                self._is_closed = True
                return jumps
        raise _Lost

    def _correct(self, legs: Legs, pins: Array) -> tuple[Array, float]:
        """A kick at each pin makes the cycle hyperbolic. The jumps take it back."""
        chain, middles, count = self.chain, self._middles, len(self._middles)
        if self._across is None:
            self._across = [_across(legs, k, x) for k, x in zip(middles, self._along, strict=True)]
        matrices = legs.matrices.copy()
        gaps, errors = (
            np.pad(x[..., None], [(0, 0)] * 3 + [(0, count)]) for x in (legs.gaps, legs.errors)
        )
        for column, k in enumerate(middles):
            matrices[0, k] += np.outer(self._across[column], self._along[column])
            gaps[0, k, :, column + 1] = self._across[column]
        steps, delays = (x[0] for x in corrections(replace(legs, matrices=matrices), gaps, errors))
        offsets = (chain.points[middles] - self._origins) / chain.space.units
        wanted = (pins - (offsets * self._along).sum(axis=1)).astype(float)
        slides = (self._along[..., None] * steps[middles]).sum(axis=1)
        weights = np.r_[1, np.linalg.solve(slides[:, 1:], wanted - slides[:, 0])]
        self.chain = chain.moved(steps @ weights, delays @ weights)
        return weights[1:] + wanted, float(largest(steps @ weights, 2))


def _across(legs: Legs, node: int, along: Array) -> Array:
    """In the next section, at right angles to the image of `along`."""
    x, y = legs.maps[0, node] @ legs.bases[0, node].T @ along
    return legs.bases[0, node + 1] @ np.array([-y, x]) / math.hypot(x, y)


def splitting_of(home: Home, random: Random, depths: int) -> Splitting | None:
    """For a real section of dimension 2. It tries so many of the `DEPTHS`."""
    passages = passages_round(home, random)
    with suppress(_Lost):
        if passages and (slope := _slope(passages, depths)):
            return Splitting(passages, slope)
    return None


def thin_layer(splitting: Splitting, smallest_box: float) -> ThinLayer | None:
    """The tails reach into a box of `smallest_box` times the angle."""
    passages, slope = splitting.passages, splitting.slope
    home, bits = passages[0].source, _SPARE_BITS + math.ceil(-math.log2(slope**2 * smallest_box))
    at_home = min(NEAR, slope * smallest_box / 100)
    loop = loop_of(passages, at_home, min(NEAR, math.sqrt(slope) / 1000))
    with precision(bits + 32), suppress(_Lost):
        crossing = _crossing(_pinned(passages, loop), bits, 2.0 ** (16 - bits) / slope)
        own = _Pinned(home.space, home.orbit.chain, [], np.zeros((0, len(home.space.units))))
        own.jumps(np.zeros(0), bits)
        matrix_bits = 36 + math.ceil(-math.log2(slope))
        first, second = (_thin_orbit(chain, matrix_bits) for chain in (own.chain, crossing))
        return ThinLayer(first, Excursion(second, loop.phases), second, bits)
    return None


def _pinned(passages: list[Passage], loop: Loop) -> _Pinned:
    advances = np.array([passage.advance for passage in passages])
    return _Pinned(passages[0].source.space, loop.chain, loop.middles, advances)


def _slope(passages: list[Passage], depths: int) -> float:
    """About the angle of the separatrices; 0 if they seem to coincide."""
    for depth in DEPTHS[:depths]:
        bits = math.ceil(-math.log2(depth**2)) + 12
        with precision(bits + 64):
            pinned = _pinned(passages, loop_of(passages, depth, depth))
            step = _PROBE * pinned.lengths
            jumps = [pinned.jumps(k * step, bits, 0.1) for k in range(3)]
        slope = float((np.abs(np.diff(jumps, axis=0)).max(axis=0) / step).min())
        if slope > _VISIBLE * depth**2:
            return slope
    return 0.0


def _crossing(pinned: _Pinned, bits: int, tolerance: float) -> PreciseChain:
    """The passages hardly feel each other, so each has a secant method of its own."""
    reach = _PROBE * pinned.lengths
    pins, step, slopes = real_midpoints(0 * reach), reach, 0 * reach
    jumps = pinned.jumps(pins, bits)
    for _ in range(_MOST_SECANTS):
        pins, before = real_midpoints(pins + step), jumps
        jumps = pinned.jumps(pins, bits, float(np.clip(largest(step / reach) ** 2, 1e-6, 1e-3)))
        is_felt = np.abs(step) > largest(step) / 100
        slopes[is_felt] = (jumps - before)[is_felt] / step[is_felt]
        step = np.clip(-jumps / slopes, -reach, reach)
        if largest(step) < tolerance:
            return pinned.chain
    raise _Lost


def _thin_orbit(precise: PreciseChain, bits: int) -> ThinOrbit:
    bases, maps = precise.section_maps(bits)
    (a, b), (c, d) = np.moveaxis(maps, 0, -1)
    inverses = np.moveaxis(np.array([[d, -b], [-c, a]]) / (a * d - b * c), -1, 0)
    unstable, stretches = _dominant(maps, bits)
    stable, shrinks = (x[::-1] for x in _dominant(inverses[::-1], bits))
    stable = np.roll(stable, 1, 0)
    sines = (unstable[:, 0] * stable[:, 1] - unstable[:, 1] * stable[:, 0]).astype(float)
    bundles = real_midpoints(bases @ np.stack([unstable, stable], axis=-1))
    chain = precise.rounded()
    legs = legs_of(precise.space, chain, True, precise.normals)
    frames = legs.bases.swapaxes(1, 2) @ bundles.astype(float)
    turned = frames[:, ::-1, 0] * [-1, 1]
    frames[..., 1] = np.where(np.abs(sines[:, None]) < 1e-2, turned, frames[..., 1])
    growths = np.column_stack([stretches, 1 / shrinks])
    return ThinOrbit(chain, legs, frames, 1, precise, bundles, growths, np.abs(sines).min())


def _dominant(maps: Array, bits: int) -> tuple[Array, Array]:
    """The unit vector at each node that grows fastest, and the factor by which each leg stretches
    it. That of the last leg has the multiplier's sign."""
    vectors, factors = np.empty((len(maps), 2), object), np.empty(len(maps))
    vector, growth = real_midpoints(np.array([0.8, 0.6])), 0.0
    for _ in range(100 * bits):
        is_settled = growth > bits
        for k, step in enumerate(maps):
            vectors[k], image = vector, step @ vector
            length = (image @ image).sqrt()
            vector, factors[k] = real_midpoints(image / length), float(length)
        growth += np.log(factors).sum()
        if is_settled:
            factors[-1] *= np.sign(float(vector @ vectors[0]))
            return vectors, factors
    raise _Lost
