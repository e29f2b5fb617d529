"""One face, or one vertical section, without the rest of the roof (Cheng and Vigneron)."""

from collections.abc import Iterable
from functools import partial

from ..exact import Plane
from .lines import Span, bisector, clip, cut, meet
from .lower import lower_envelope
from .slab import Chain, Face, Slab, face_under


def local_face(
    slab: Slab, others: Iterable[Slab], low: int | None = None, high: int | None = None
) -> Face:
    """Lemma 4: the face lies below all the segments in which other slabs cut its own."""
    whole = slab.breaks[0] if low is None else low, slab.breaks[-1] if high is None else high
    segments = []
    for other in others:
        line = bisector(slab, other)
        for part in other.parts:
            if span := clip(slab, line, part, whole):
                spans = (clip(slab, line, own, span) for own in slab.parts)
                segments += [(*span, other) for span in spans if span]
    return face_under(slab, lower_envelope(segments, partial(meet, slab)), low, high)


def section(plane: Plane, slabs: Iterable[Slab], span: Span) -> Chain:
    """Lemma 6: the lowest slab over each part of a span of a vertical plane."""
    line = plane.a, plane.b, plane.c
    spans = ((clip(plane, line, part, span), slab) for slab in slabs for part in slab.parts)
    segments = [(*inside, slab) for inside, slab in spans if inside]
    return lower_envelope(segments, lambda one, two: cut(plane, line, bisector(one, two)))
