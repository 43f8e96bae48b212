"""The one place that touches `flint.ctx`, which all threads share."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

from . import limits

_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Sets the working precision for one thread at a time, and restores the caller's context.

    Balls are enclosures at any precision and no bound rests on a truncated series, so foreign code
    that changes the context meanwhile can cost a proof but cannot make one.
    """
    with _LOCK:
        saved = ctx.prec, ctx.cap
        try:
            ctx.prec, ctx.cap = bits, limits.ORDER + 1
            yield
        finally:
            ctx.prec, ctx.cap = saved
