"""The two ways to fail: the input is at fault, or the engine is."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager


class FootprintError(ValueError):
    """Input that is refused: what is wrong, where, and what to do about it.

    `position` is in the footprint's coordinates, and `edges` are numbered as they were given.
    """

    def __init__(
        self,
        cause: str,
        remedy: str = "",
        position: tuple[float, float] | None = None,
        edges: Iterable[int] = (),
    ) -> None:
        self.cause, self.remedy, self.position = cause, remedy, position
        self.edges = tuple(sorted({int(edge) for edge in edges}))
        super().__init__(cause, remedy, position, self.edges)

    def __str__(self) -> str:
        text = self.cause
        if self.position is not None:
            text += " at ({:.10g}, {:.10g})".format(*self.position)
        if self.edges:
            listed = ", ".join(map(str, self.edges[:8])) + (", ..." if self.edges[8:] else "")
            text += f" ({'edges' if self.edges[1:] else 'edge'} {listed})"
        return f"{text}; {self.remedy}" if self.remedy else text


class EngineError(RuntimeError):
    """A fault of Roofwright's on valid input. `call` is Python that repeats it."""

    def __init__(self, cause: str, call: str = "") -> None:
        self.cause, self.call = cause, call
        super().__init__(cause, call)

    def __str__(self) -> str:
        return f"{self.cause}. This is a bug in Roofwright; please report it with:\n{self.call}"


ENGINE_FAULTS = EngineError, ArithmeticError, AssertionError, LookupError


def with_edges(error: FootprintError, edges: Iterable[int]) -> FootprintError:
    """The same refusal, for a caller that numbers the edges otherwise."""
    return FootprintError(error.cause, error.remedy, error.position, edges)


@contextmanager
def renumbered(edges: Sequence[int]) -> Iterator[None]:
    """Let a refusal name the edges that its own stand for."""
    try:
        yield
    except FootprintError as error:
        raise with_edges(error, [edges[edge] for edge in error.edges]) from None
