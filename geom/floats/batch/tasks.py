"""Let many styled roofs have their slow steps done together, in lock step.

Building a styled roof is a task: a generator that pauses at each such step. It yields a `Request`,
and is sent the answer.
"""

from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple, TypeVar

MOST_WAITING = 6_000  # corners waiting at a time: more would hold up the reports of progress


class Request(NamedTuple):
    serve: Callable[[list[Any]], list[Any]]  # answers many questions at once
    question: Any
    corners: int


Result = TypeVar("Result")
Task = Generator[Request, Any, Result]


def run_alone(task: Task[Result]) -> Result:
    return next(run_together([task]))[1]


def run_together(tasks: Iterable[Task[Result]]) -> Iterator[tuple[int, Result]]:
    """Each task's index and result, as soon as it is done. New tasks start when others end."""
    fresh = ((index, task, None) for index, task in enumerate(tasks))
    served: list[tuple[int, Task[Result], Any]] = []
    while True:
        waiting, corners = defaultdict(list), 0
        for turn, (index, task, answer) in enumerate(chain(served, fresh), 1):
            try:
                request = task.send(answer)
            except StopIteration as stop:
                yield index, stop.value
            else:
                waiting[request.serve].append((index, task, request.question))
                corners += request.corners
            if corners >= MOST_WAITING and turn >= len(served):
                break
        if not waiting:
            return
        served = []
        for serve, paused in waiting.items():
            indices, own, questions = zip(*paused)
            served += zip(indices, own, serve(list(questions)))
