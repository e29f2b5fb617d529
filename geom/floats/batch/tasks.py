"""Let many styled roofs have their drafts built together, in lock step.

Building a styled roof is a task: a generator that pauses whenever it needs a draft. It yields a
`DraftRequest`, and is sent the draft, or None if it must build the draft itself.
"""

from collections.abc import Generator, Iterable, Iterator
from itertools import chain, repeat
from typing import NamedTuple, TypeVar

from ...arrays.dtypes import Floats
from ...roof.mesh import Roof
from .build import lock_step_roofs

MOST_WAITING = 6_000  # corners waiting at a time: more would hold up the reports of progress


class DraftRequest(NamedTuple):
    rings: list[Floats]
    weights: list[float]
    tolerance: float


Result = TypeVar("Result")
Task = Generator[DraftRequest, Roof | None, Result]


def run_alone(task: Task[Result]) -> Result:
    """Run one task to its end. It builds its drafts itself, one at a time."""
    try:
        while True:
            next(task)
    except StopIteration as stop:
        return stop.value  # type: ignore[no-any-return]


def run_together(tasks: Iterable[Task[Result]]) -> Iterator[tuple[int, Result]]:
    """Each task's index and result, as soon as it is done. New tasks start when others end."""
    fresh = ((index, task, None) for index, task in enumerate(tasks))
    served: list[tuple[int, Task[Result], Roof | None]] = []
    while True:
        waiting, corners = [], 0
        for turn, (index, task, roof) in enumerate(chain(served, fresh), 1):
            try:
                request = task.send(roof)
            except StopIteration as stop:
                yield index, stop.value
            else:
                waiting.append((index, task, *request))
                corners += len(request.weights)
            if corners >= MOST_WAITING and turn >= len(served):
                break
        if not waiting:
            return
        indices, paused, rings, weights, tolerances = zip(*waiting)
        roofs = lock_step_roofs(rings, repeat(None), weights, tolerances)
        served = list(zip(indices, paused, roofs))
