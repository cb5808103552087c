"""Jobs for a worker process."""

import os
import sys
import time

import psutil


def own_id(heartbeat):
    time.sleep(0.1)
    return os.getpid()


def hoard(heartbeat):
    """Fills memory up to 400 MB, and reports how many MB the process holds."""
    kept = []
    for _ in range(80):
        kept.append(b"x" * 5 * 2**20)
        heartbeat(psutil.Process().memory_info().rss // 2**20, 0)
        time.sleep(0.02)


def hoard_unrefused(heartbeat):
    """As on Windows and macOS, where the system refuses nothing."""
    if sys.platform == "linux":
        import resource

        _, hard = resource.getrlimit(resource.RLIMIT_DATA)
        resource.setrlimit(resource.RLIMIT_DATA, (hard, hard))
    hoard(heartbeat)
