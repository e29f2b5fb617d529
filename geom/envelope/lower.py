"""The lower envelope of segments in a plane, by merging in pairs: O(n α(n) log n)."""

from collections.abc import Callable, Sequence

from .lines import Crossing
from .slab import Chain, Slab

Segment = tuple[int, int, Slab]  # from key to key, on the line that this slab draws
Meet = Callable[[Slab, Slab], Crossing]


def lower_envelope(segments: Sequence[Segment], meet: Meet) -> Chain:
    chains: list[Chain] = [[(low, slab), (high, None)] for low, high, slab in segments]
    while len(chains) > 1:
        merged = [_merge(a, b, meet) for a, b in zip(chains[::2], chains[1::2])]
        chains = merged + chains[2 * len(merged) :]
    return chains[0] if chains else []


def _merge(first: Chain, second: Chain, meet: Meet) -> Chain:
    keys = sorted({key for key, _ in first + second})
    firsts, seconds = dict(first), dict(second)
    merged: Chain = []
    one = two = last = None
    for index, key in enumerate(keys):
        one, two = firsts.get(key, one), seconds.get(key, two)
        lowest = two if one is None else one
        if one is not None and two is not None and one is not two:
            crossing, rises = meet(one, two)
            before, lowest = (one, two) if rises else (two, one)
            if crossing >= keys[index + 1]:
                lowest = before
            elif crossing > key:
                if before is not last:
                    merged.append((key, before))
                key, last = crossing, before
        if lowest is not last:
            merged.append((key, lowest))
            last = lowest
    return merged
