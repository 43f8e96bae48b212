"""Builds maps that send each variable to ± one variable plus a constant, a few variables at a time.

There are far too many to try each. But a component of the field feels only some variables, and once
these have their images, it rules out every map that begins so.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Array
from ..numerics.float_system import FloatSystem
from .flats import Affine

MOST_TRIED = 60_000
"""Maps at each stage."""
_BATCH = 4_000


@dataclass(frozen=True)
class Maps:
    """A row for each map: xₖ ↦ signsₖ·x[sourcesₖ] + shiftsₖ quarter turns. A source is −1 while
    it is open."""

    sources: Array
    signs: Array
    shifts: Array

    @staticmethod
    def open(count: int, dimension: int) -> Maps:
        return Maps(*(np.full((count, dimension), value, np.int8) for value in (-1, 0, 0)))

    @staticmethod
    def joined(parts: Sequence[Maps]) -> Maps:
        return Maps(*map(np.vstack, zip(*(vars(part).values() for part in parts), strict=True)))

    def __len__(self) -> int:
        return len(self.sources)

    def __getitem__(self, rows: Array | slice) -> Maps:
        return Maps(self.sources[rows], self.signs[rows], self.shifts[rows])

    def linear_images(self, vectors: Array) -> Array:
        """Of each vector, under each map."""
        return vectors[:, self.sources].swapaxes(0, 1) * self.signs[:, None]

    def images(self, points: Array, periods: Array) -> Array:
        """A variable that is open keeps its value."""
        moved = self.linear_images(points) + (self.shifts * periods / 4)[:, None]
        return np.where(self.sources[:, None] < 0, points, moved)

    def affine(self, periods: Array) -> Iterator[Affine]:
        for sources, signs, shifts in zip(self.sources, self.signs, self.shifts, strict=True):
            yield Affine(np.eye(len(sources))[sources] * signs[:, None] + 0.0, shifts * periods / 4)


Choices = Callable[[Maps, int], tuple[Maps, Array]]
"""For a site: the ways to fill it in, and which of them each map may take."""
Test = Callable[[Maps, list[int]], Array]
"""Which maps pass in these components of the field."""


def completions(system: FloatSystem, sites: int, maps: Maps, choices: Choices, test: Test) -> Maps:
    """The complete maps that pass. Variables whose numbers agree modulo `sites` are filled in
    together, as a coordinate and its momentum are."""
    known = 0
    for site, components in _schedule(system, sites):
        kept, tried = [maps[:0]], 0
        for batch in _extended(maps, site, choices):
            kept.append(batch[test(batch, components)] if len(components) > known else batch)
            if (tried := tried + len(batch)) >= MOST_TRIED:
                break
        maps, known = Maps.joined(kept), len(components)
    return maps


def _extended(maps: Maps, site: int, choices: Choices) -> Iterator[Maps]:
    stride = max(1, _BATCH // len(choices(maps[:0], site)[0]))
    waiting: list[Maps] = []
    for first in range(0, len(maps), stride):
        parents = maps[first : first + stride]
        options, is_allowed = choices(parents, site)
        rows, columns = np.nonzero(is_allowed)
        old, new = parents[rows], options[columns]
        pairs = zip(vars(old).values(), vars(new).values(), strict=True)
        waiting.append(Maps(*(np.where(new.sources < 0, a, b) for a, b in pairs)))
        if sum(map(len, waiting)) >= _BATCH or first + stride >= len(maps):
            yield Maps.joined(waiting)
            waiting = []


def _schedule(system: FloatSystem, sites: int) -> Iterator[tuple[int, list[int]]]:
    """Each site, with the components that can be tested once it is filled in. It is one that a
    component needs which lacks the fewest."""
    equations, folds = system.equations, system.dimension // sites
    feels = np.array([[not x.is_zero for x in equations.gradient(f)] for f in equations.field])
    lacks = feels.reshape(folds, sites, folds, sites).any(axis=(0, 2)) | np.eye(sites, dtype=bool)
    while lacks.any():
        counts = lacks.sum(axis=1)
        site = int(lacks[np.where(counts > 0, counts, sites + 1).argmin()].argmax())
        lacks[:, site] = False
        yield site, np.flatnonzero(np.tile(~lacks.any(axis=1), folds)).tolist()
