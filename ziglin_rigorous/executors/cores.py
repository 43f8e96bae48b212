"""How many cores this process may use."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from ..errors import InputError

_QUOTA_FILES = (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us"))
"""Of cgroup v2 and v1. Either gives a quota and a period; no quota is "max" or −1."""


def job_count(jobs: int | None) -> int:
    if jobs is not None and not 1 <= jobs <= 1024:
        raise InputError("jobs: expected a number from 1 to 1024")
    return jobs or core_count()


def core_count(root: Path = Path("/")) -> int:
    """The least of the cores that it may run on and the quotas of its control groups."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = usable or 1
    for folder in _control_groups(root):
        for names in _QUOTA_FILES:
            with suppress(OSError, ValueError):
                words = b" ".join((folder / name).read_bytes() for name in names).split()
                quota, period = map(int, words)
                if quota > 0 and period > 0:
                    count = min(count, math.ceil(quota / period))
    return count


def _control_groups(root: Path) -> Iterator[Path]:
    """The process's groups and all above them. A container often sees its own as the top one."""
    try:
        lines = os.fsdecode((root / "proc/self/cgroup").read_bytes()).splitlines()
    except OSError:
        return
    for line in lines:
        controllers, _, name = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            group = PurePosixPath(name.lstrip("/"))
            for mount in (controllers, "cpu") if controllers else ("", "unified"):
                for ancestor in (group, *group.parents):
                    yield root / "sys/fs/cgroup" / mount / ancestor
