"""CPU time and peak memory."""

from __future__ import annotations

import gc
import resource
import sys
import time
from collections.abc import Callable

Work = Callable[[], object]


def seconds(work: Work) -> float:
    """Clearing up after earlier work is not counted, nor is freeing the result."""
    gc.collect()
    start = time.process_time()
    result = work()
    elapsed = time.process_time() - start
    del result
    return elapsed


def in_turns(rounds: int, *works: Work) -> list[float]:
    """The mean time of each. Taking turns spreads a machine's changes of pace over all of them."""
    laps = [[seconds(work) for work in works] for _ in range(rounds)]
    return [sum(times) / rounds for times in zip(*laps)]


def peak_megabytes() -> float:
    """Of the whole process, with the interpreter and the input."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6
