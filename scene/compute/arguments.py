"""A roof's settings and a plan's marks, as the engine's arguments."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...geom.choices import KINDS
from ...geom.options import OPTIONS, Options
from ..attributes import EAVE_HEIGHT, OVERHANG
from ..properties.settings import Settings
from ..read.footprints import MeshFootprints
from ..read.marks import CHOICES, OVERRIDES


def shared_options(settings: Settings) -> dict[str, Any]:
    """The engine looks at each option once a footprint, so those that say nothing are left out."""
    values = ((name, getattr(settings, name)) for name in OPTIONS)
    return {name: value for name, value in values if value != getattr(Options, name)}


def batch_arguments(footprints: MeshFootprints, batch: np.ndarray) -> dict[str, Any]:
    """For `build_roofs`."""
    settings, points, holes = footprints.settings, footprints.points, footprints.holes
    bounds = footprints.starts[batch].tolist(), footprints.starts[batch + 1].tolist()
    spans = list(map(slice, *bounds))
    arguments = shared_options(settings)
    for name, values in footprints.overrides.items():
        default = getattr(settings, OVERRIDES[name])
        arguments[OVERRIDES[name]] = [_override(name, v) or default for v in values[batch].tolist()]
    if footprints.steps is not None:
        arguments["ignore_steps"] = footprints.steps[batch].clip(settings.ignore_steps).tolist()
    numbers = _kind_numbers(footprints, slice(None), arguments.get("style", "HIP") != "HIP")
    if numbers.any():
        arguments["kinds"] = [_kinds(numbers[span]) for span in spans]
    if footprints.lengths:
        rows = [
            _lengths(footprints, span, settings.overhang, settings.rake_overhang) for span in spans
        ]
        for name in {name for row in rows for name in row}:
            arguments[name] = [row.get(name, getattr(settings, name)) for row in rows]
    return arguments | {
        "footprints": [
            footprints.rings(index) if index in holes else [points[span]]
            for index, span in zip(batch.tolist(), spans)
        ],
        "weights": [footprints.weights[span] for span in spans],
        "tolerance": footprints.flat.tolerances[batch].tolist(),
    }


def own_options(footprints: MeshFootprints, index: int) -> dict[str, Any]:
    """For a `Part`, where a mark overrides an abutment or a party wall even in a hip roof."""
    span = footprints.span(index)
    options = {"weights": footprints.weights[span], **_lengths(footprints, span, None, None)}
    if kinds := _kinds(_kind_numbers(footprints, span, True)):
        options["kinds"] = kinds
    if footprints.steps is not None:
        options["ignore_steps"] = max(footprints.steps[index], footprints.settings.ignore_steps)
    return options | overrides(footprints, index)


def overrides(footprints: MeshFootprints, index: int) -> dict[str, Any]:
    """The options that a footprint's faces are marked with."""
    marked = ((name, values[index].item()) for name, values in footprints.overrides.items())
    return {OVERRIDES[name]: _override(name, value) for name, value in marked if value}


def _override(name: str, value: float) -> Any:
    return (None, *CHOICES[name])[int(value)] if name in CHOICES else value


def _kind_numbers(footprints: MeshFootprints, span: slice, pitched: bool) -> np.ndarray:
    """With `pitched`, an edge with a pitch of its own is a hip, whatever the style."""
    numbers = footprints.kinds[span]
    return np.where(numbers == 0, footprints.pitched[span], numbers) if pitched else numbers


def _kinds(numbers: np.ndarray) -> list[str | None] | None:
    row, choices = numbers.tolist(), (None, *KINDS)
    return [choices[number] for number in row] if any(row) else None


def _lengths(
    footprints: MeshFootprints, span: slice, overhang: float | None, rake: float | None
) -> dict[str, Any]:
    """The lists for the marks that a footprint has. Unmarked edges get the two overhangs given."""
    marked = {name: values[span].tolist() for name, values in footprints.lengths.items()}
    options = {}
    if any(marked.get(EAVE_HEIGHT, ())):
        options["eave_heights"] = marked[EAVE_HEIGHT]
    if any(marked.get(OVERHANG, ())):
        for name, otherwise in (("overhang", overhang), ("rake_overhang", rake)):
            options[name] = [max(own, 0.0) if own else otherwise for own in marked[OVERHANG]]
    return options
