"""Sweep a footprint from its eaves to its ridges, or to the height limit."""

from ..errors import EngineError, FootprintError
from ..footprint.walls import Footprint
from .extended import Wavefront
from .frame import UNIT, Frame
from .kinetic import Edge, run_from
from .raw_skeleton import TOP, Arc, RawSkeleton
from .start import initial_wavefront
from .ties import Referee


def sweep(footprint: Footprint, max_height: float | None, algorithm: str) -> RawSkeleton:
    """The raw skeleton. `max_height` is local, as the result is."""
    frame = Frame(footprint, max_height)
    raw = RawSkeleton([(x, y, 0.0) for x, y in footprint.outline.points])
    wavefront = Wavefront(frame, raw, initial_wavefront(footprint, frame, raw, algorithm))
    limit = frame.tick(frame.ceiling)
    _propagate(wavefront, limit)
    if wavefront.corners:
        if frame.ceiling != max_height:
            raise _never_closes(footprint, wavefront, limit)
        _cap(wavefront, limit)
        raw.top = max_height
    return raw


def _propagate(wavefront: Wavefront, limit: int) -> None:
    queue, referee, last = wavefront.queue, Referee(wavefront), 0
    while wavefront.corners and (events := queue.pop()):
        now = events[0].time
        tick = now[0] // now[1]
        if tick >= limit:
            return
        if tick < last:
            raise EngineError("time ran backwards")
        last = tick
        edges = [event.item for event in events if isinstance(event.item, Edge)]
        if not edges:
            referee.act(tick)
            continue
        corners = wavefront.collapse(edges[0], set(edges), now)
        for event in events:
            if event.item is not None:  # it happens at the same moment, somewhere else
                queue.restore(event)
        referee.notice(corners, tick)


def _cap(wavefront: Wavefront, limit: int) -> None:
    nodes = {corner: wavefront.add_node(corner, (limit, 1)) for corner in wavefront.corners}
    for corner, node in nodes.items():
        end = nodes[run_from(corner.out)[-1].head]
        wavefront.raw.arcs.append(Arc(node, end, TOP, corner.out.wall.slope.face))
        wavefront.end_arc(corner, node)


def _never_closes(footprint: Footprint, wavefront: Wavefront, limit: int) -> FootprintError:
    return footprint.outline.never_closes(
        next(iter(wavefront.corners)).position((limit, 1), UNIT),
        [corner.out.wall.slope.edge for corner in wavefront.corners],
    )
