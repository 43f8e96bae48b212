"""Clocks and memory gauges, for calls and for whole processes."""

import os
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
    cpu_seconds: float
    """Of the process and its workers."""


def run_ziglin(*words):
    return run_process(command(*words))


def run_process(arguments, stdout=subprocess.DEVNULL, **options):
    peak, used, ended = 0, {}, threading.Event()

    def gauge():
        nonlocal peak
        while not ended.wait(0.1):
            with suppress(psutil.Error):
                family = [psutil.Process(process.pid), *descendants(process.pid)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
                used.update({member.pid: sum(member.cpu_times()[:2]) for member in family})

    start, before = time.perf_counter(), sum(os.times()[2:4])
    process = subprocess.Popen(arguments, stdout=stdout, stderr=subprocess.DEVNULL, **options)
    watcher = threading.Thread(target=gauge, daemon=True)
    watcher.start()
    status = process.wait()
    seconds = time.perf_counter() - start
    ended.set()
    watcher.join()
    # The system counts only the workers that were waited for.
    cpu = max(sum(os.times()[2:4]) - before, sum(used.values()))
    return Process(status, seconds, peak / _MEGABYTE, cpu)
