"""How a check may hand independent tasks to other processes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

Share = Callable[[Callable[[Any], Any], Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
"""Gives the outcome of each task, in order: by the first function in this process, or by the second
in another. Whatever runs the second is trusted, as it does the verifier's work."""
