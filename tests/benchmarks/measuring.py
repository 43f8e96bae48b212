"""Clocks and memory gauges, for calls and for whole processes."""

import subprocess
import threading
import time
from contextlib import suppress
from typing import NamedTuple

import psutil
from product.processes import command, descendants

_MEGABYTE = 2**20


def cpu_seconds(job, repeats=3):
    """The least CPU time of a call, and its result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = job()
        times.append(time.process_time() - start)
    return min(times), result


class Process(NamedTuple):
    status: int
    seconds: float
    """By the wall clock."""
    megabytes: float
    """The peak of the resident memory, summed over the process and its workers."""


def run_ziglin(*words):
    peak, ended = 0, threading.Event()

    def gauge():
        nonlocal peak
        while not ended.wait(0.1):
            with suppress(psutil.Error):
                family = [psutil.Process(process.pid), *descendants(process.pid)]
                peak = max(peak, sum(member.memory_info().rss for member in family))

    start = time.perf_counter()
    process = subprocess.Popen(
        command(*words), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    threading.Thread(target=gauge, daemon=True).start()
    status = process.wait()
    ended.set()
    return Process(status, time.perf_counter() - start, peak / _MEGABYTE)
