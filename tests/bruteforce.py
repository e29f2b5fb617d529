"""Motorcycle graphs by their definition, in fractions: slow, and independent of the engine."""

import math
from fractions import Fraction


def cross(u, v):
    return u[0] * v[1] - u[1] * v[0]


def stop_times(starts, velocities, walls=(), start_times=None, fuel=None):
    """Repeatedly find the earliest crashes of all, against the traces as they are known so far."""
    count = len(starts)
    places = [tuple(map(Fraction, start)) for start in starts]
    speeds = [tuple(map(Fraction, velocity)) for velocity in velocities]
    born = [Fraction(time) for time in start_times or [0] * count]
    stops = [
        b + Fraction(f) if f < math.inf else f for b, f in zip(born, fuel or [math.inf] * count)
    ]
    # A wall is the trace of a motorcycle that drove along it long ago.
    for a, b in walls:
        places.append(tuple(map(Fraction, a)))
        speeds.append((Fraction(b[0]) - Fraction(a[0]), Fraction(b[1]) - Fraction(a[1])))
        born.append(Fraction(-(10**9)))
        stops.append(born[-1] + 1)

    def crash(i, j):
        u, v = speeds[i], speeds[j]
        gap = places[j][0] - places[i][0], places[j][1] - places[i][1]
        if cross(u, v):
            t, s = born[i] + cross(gap, v) / cross(u, v), born[j] + cross(gap, u) / cross(u, v)
            return t if t > born[i] and born[j] <= s <= min(t, stops[j]) else math.inf
        if cross(gap, u):
            return math.inf
        axis = 0 if u[0] else 1

        def there(t):  # when j is where i is at t
            return born[j] + (u[axis] * (t - born[i]) - gap[axis]) / v[axis]

        def is_on_trace(t):
            return born[j] <= there(t) <= min(t, stops[j])

        rate, first = u[axis] / v[axis], there(Fraction(0))
        moments = [(s - first) / rate for s in (born[j], stops[j]) if s < math.inf]
        moments += [first / (1 - rate)] if rate != 1 else []
        if is_on_trace(born[i] + Fraction(1, 10**30)):
            return born[i]
        return min((t for t in moments if t > born[i] and is_on_trace(t)), default=math.inf)

    driving = set(range(count))
    while driving:
        times = {
            i: min(stops[i], *(crash(i, j) for j in range(len(places)) if j != i), math.inf)
            for i in driving
        }
        now = min(times.values())
        for i in [i for i in driving if times[i] == now]:
            stops[i] = now
            driving.remove(i)
    return [float(stop) for stop in stops[:count]]
