"""Buildings in groups of the size that the writers work on."""

from collections.abc import Iterable, Iterator

from ..buildings import Building

CHUNK = 500  # few enough for their arrays to stay in the cache


def chunks(batches: Iterable[list[Building]]) -> Iterator[list[Building]]:
    for batch in batches:
        for first in range(0, len(batch), CHUNK):
            yield batch[first : first + CHUNK]
