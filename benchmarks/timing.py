"""CPU time on one thread, and the yardstick that every benchmark is measured against."""

import resource
import sys
import time
from collections.abc import Callable

import numpy as np
from threadpoolctl import threadpool_limits


def cpu_seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median of several runs."""
    times = []
    with threadpool_limits(1):
        for _ in range(repeats):
            start = time.process_time()
            work()
            times.append(time.process_time() - start)
    return float(np.median(times))


def yardstick() -> float:
    """One dense complex 1200×1200 solve: the least that 20×20 cells cost for each frequency."""
    rng = np.random.default_rng(0)
    matrix = rng.normal(size=(1200, 1200)) + 1j * rng.normal(size=(1200, 1200))
    return cpu_seconds(lambda: np.linalg.solve(matrix, matrix[:, :6]), 7)


def table(*titles: str) -> None:
    print(f"| {' | '.join(titles)} |\n{'| --- ' * len(titles)}|")


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
