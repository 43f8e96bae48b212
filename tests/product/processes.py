import sys
import time
from contextlib import suppress

import psutil


def command(*words):
    return [sys.executable, "-m", "ziglin_rigorous", *map(str, words)]


def descendants(pid):
    return psutil.Process(pid).children(recursive=True)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def wait_until(condition, patience=300):
    """The patience only keeps a broken test from hanging."""
    deadline = time.monotonic() + patience
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()
