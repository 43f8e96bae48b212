"""What a check needs beside its system and witness."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

T = TypeVar("T")


@dataclass
class Context:
    jobs: int
    progress: Callable[[str], None]
    parameter: str = ""  # of a range
    s: Fraction | None = None  # the place on a piece of that range

    def run(self, noun: str, function: Callable[..., T], tasks: list[tuple[Any, ...]]) -> list[T]:
        """Calls the function on the arguments of each task, on several cores."""
        pool = ProcessPoolExecutor(min(self.jobs, len(tasks))) if self.jobs > 1 else None
        results = []
        try:
            for result in (pool.map if pool else map)(function, *zip(*tasks, strict=True)):
                results.append(result)
                self.progress(f"{noun} {len(results)} of {len(tasks)}")
        finally:
            if pool:
                pool.shutdown(wait=len(results) == len(tasks), cancel_futures=True)
        return results
