"""Live update. The handler only notes what changed; a timer does the work, a slice at a time.

Objects are known by name, because undo invalidates every reference to them.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Object, Scene

from ..edit_mesh import in_object_mode
from ..properties.callbacks import is_detail, listeners
from ..properties.markers import MarkersByPlan, marker_of, markers_by_plan, markers_on
from ..properties.options import read_settings
from ..properties.outcomes import read_outcomes
from ..properties.stored import plans_in_use, plans_of, stored_mesh, stored_roof
from ..view_layers import layer_of, shown_layers

if TYPE_CHECKING:
    from ...geom.jobs import Job
    from .update import Update

DELAY = 0.01  # seconds from a change to its rebuild
SLICE = 0.1  # seconds of work before the window gets its turn
AT_REST = 0.3  # seconds without a change, after which a field is no longer being dragged
RELINKED = ""  # noted in place of a name when objects may have been added or deleted


@dataclass
class _State:
    changed: dict[str, bool] = field(default_factory=dict)  # objects; False if only moved
    due: dict[str, bool] = field(default_factory=dict)  # roofs to update, in the same way
    jobs: dict[str, tuple[Job[Update], float]] = field(default_factory=dict)  # with their progress
    followed: set[str] = field(default_factory=set)  # roofs that the timer has ever changed
    undressed: set[str] = field(default_factory=set)  # roofs whose details may be out of date
    muted: bool = False


_state = _State()


def progress_of(roof: Object) -> float | None:
    """How far a long rebuild has come, if there is one."""
    return _state.jobs[roof.name_full][1] if roof.name_full in _state.jobs else None


def _on_settings(obj: Any) -> None:
    """A change to an operator's options calls this too, with no object."""
    if not isinstance(obj, Object):
        return
    if marker_of(obj) or ((stored := stored_roof(obj)) and stored.live):
        if stored_roof(obj):
            _settle_details(obj)
        _note(obj.name_full, True)
        if obj.mode == "EDIT" and bpy.context.mode == "EDIT_MESH":
            _rebuild_in_edit_mode()
        elif bpy.app.background:  # where no timer ever fires
            catch_up()


def _settle_details(roof: Object) -> None:
    stored = stored_roof(roof)
    if stored.details or read_settings(stored).has_details:
        from .details import settle_objects  # here, since it needs numpy

        assert bpy.context.scene
        settle_objects(roof, bpy.context.scene)
        if bpy.context.mode == "EDIT_MESH":
            _at_rest(_push_undo)


def _at_rest(timer: Callable[[], float | None]) -> None:
    """Run it once this has not been called for a while."""
    if not bpy.app.background:
        if bpy.app.timers.is_registered(timer):
            bpy.app.timers.unregister(timer)
        bpy.app.timers.register(timer, first_interval=AT_REST)


def _rebuild_in_edit_mode() -> None:
    """At once, since by the timer's turn a tool may be holding the mesh's vertices."""
    with in_object_mode():
        catch_up()
    _at_rest(_push_undo)


def _push_undo() -> None:
    """In Edit Mode, Blender makes no undo step for a setting of an object."""
    if bpy.ops.ed.undo_push.poll():  # type: ignore[call-arg]
        bpy.ops.ed.undo_push(message="Roof Settings")


def catch_up() -> None:
    """Do now all that the timers would."""
    while _tick() is not None:
        pass
    _dress()


def _note(name: str, reshaped: bool) -> None:
    _state.changed[name] = reshaped or _state.changed.get(name, False)
    # Without a window a timer never fires, and keeps the bpy module from exiting.
    if not bpy.app.background and not bpy.app.timers.is_registered(_tick):
        bpy.app.timers.register(_tick, first_interval=DELAY)


@persistent
def _on_update(scene: Scene, depsgraph: Depsgraph) -> None:
    if not _state.muted and depsgraph.id_type_updated("COLLECTION"):
        _note(RELINKED, False)
    for update in () if _state.muted else depsgraph.updates:
        if isinstance(update.id, Object) and (
            update.is_updated_geometry or update.is_updated_transform
        ):
            obj: Any = update.id.original
            # A plan has its roof as a user.
            if obj.users > 1 or stored_roof(obj) or marker_of(obj):
                _note(obj.name_full, update.is_updated_geometry)


@persistent
def _on_undo(*_: Any) -> None:
    _state.due |= dict.fromkeys(_state.jobs, True)
    _state.jobs.clear()


@persistent
def _after_undo(*_: Any) -> None:
    """Update again the roofs that live update has changed, as it does so after the undo step.

    Blender may restore such an object without its mesh, or its location without its world matrix.
    """
    roofs = _live_roofs()
    for name in _state.followed if _state.followed <= roofs.keys() else roofs:  # one was renamed
        roofs[name].update_tag(refresh={"OBJECT"})
        _note(name, True)
    if any(map(is_detail, bpy.data.objects)):
        _note(RELINKED, False)


@persistent
def _on_load(*_: Any) -> None:
    for noted in (_state.changed, _state.due, _state.jobs, _state.followed, _state.undressed):
        noted.clear()


def _tick() -> float | None:
    app: Any = bpy.app
    if app.is_job_running("RENDER"):  # it reads the meshes from another thread
        return 0.5
    layers = _updated_layers()
    roofs = _gather()
    if not _state.jobs and not _state.due:
        return None
    with _muted(layers):
        deadline = time.perf_counter() + SLICE
        while (_state.jobs or _state.due) and time.perf_counter() < deadline:
            _step(roofs)
    if _state.undressed:
        _at_rest(_dress)
    return 0.0 if _state.jobs or _state.due or _state.changed else None


def _dress() -> float | None:
    """Details are slower than their roof, so they wait until it rests."""
    app: Any = bpy.app
    if not _state.undressed:
        return None
    if app.is_job_running("RENDER") or _state.jobs or _state.due:
        return AT_REST
    from .details import fill_meshes  # here, since it needs numpy

    assert bpy.context.scene
    layers = _updated_layers()
    names, _state.undressed, roofs = _state.undressed, set(), _live_roofs()
    with _muted(layers):
        for name in names if names <= roofs.keys() else roofs:  # one was renamed
            if fill_meshes(roofs[name], bpy.context.scene):
                _state.followed.add(name)
    return None


@contextmanager
def _muted(layers: list[Any]) -> Iterator[None]:
    """Reading a mesh in Edit Mode and writing a roof both count as changes, but need no answer."""
    _state.muted = True
    try:
        yield
        for layer in layers:
            layer.update()
    finally:
        _state.muted = False
    _redraw_sidebars()


def _updated_layers() -> list[Any]:
    """The view layers that can tell of a change. No scene is evaluated only to be watched."""
    layers = shown_layers()
    if sum(len(scene.view_layers) for scene in bpy.data.scenes) > 1:
        for name, roof in _live_roofs().items():
            held = filter(None, map(layer_of, (roof, *plans_of(roof))))
            layers += [layer for layer in held if layer.depsgraph or name in _state.changed]
    for layer in (layers := list(dict.fromkeys(layers))):
        layer.update()
    return layers


def _live_roofs() -> dict[str, Object]:
    return {obj.name_full: obj for obj in bpy.data.objects if (x := stored_roof(obj)) and x.live}


def _gather() -> dict[str, Object]:
    """The live roofs by name, after queueing those that the noted changes bear on."""
    changed, _state.changed = _state.changed, {}
    roofs, by_plan = _live_roofs(), markers_by_plan() if changed else {}
    if by_plan:
        from .markers import current_markers  # here, since it needs numpy

        by_plan = current_markers()
    if RELINKED in changed and any(map(is_detail, bpy.data.objects)):
        from .details import follow_roofs  # likewise

        assert bpy.context.scene
        follow_roofs(bpy.context.scene)
    for name, roof in roofs.items():
        names = [name, *(plan.name_full for plan in plans_of(roof))]
        names += [RELINKED] if stored_roof(roof).further_plans else []
        names += [tile.name_full] if (tile := stored_roof(roof).tile) else []
        causes = [changed[n] for n in names if n in changed]
        if changed and _has_other_fittings(roof, by_plan, changed):
            causes.append(True)
        if causes:
            restarted = _state.jobs.pop(name, None) is not None
            _state.due[name] = restarted or any(causes) or _state.due.get(name, False)
    if (_state.due.keys() | _state.jobs.keys()) - roofs.keys():  # gone, or perhaps renamed
        _state.due = dict.fromkeys(roofs, True)
        _state.jobs.clear()
    return roofs


def _has_other_fittings(roof: Object, by_plan: MarkersByPlan, changed: Container[str]) -> bool:
    """Than its mesh was built with. A marker that has only moved with its plan is the same."""
    markers, built = markers_on(plans_of(roof), by_plan), read_outcomes(roof.data)
    if len(markers) == len(built) and not any(m.obj.name_full in changed for m in markers):
        return False
    plans = plans_in_use(roof)
    stamps = [marker.stamp(plans) for marker in markers_on(plans, by_plan)]
    return stamps != [outcome.stamp for outcome in built]


def _step(roofs: dict[str, Object]) -> None:
    from .update import update_job  # numpy and the engine would slow Blender's start

    if _state.jobs:
        name, (job, _) = _state.jobs.popitem()
    else:
        name, reshaped = _state.due.popitem()
        assert bpy.context.scene
        job = update_job(roofs[name], bpy.context.scene, only_moved=not reshaped)
    before = _stored_state(roofs[name])
    try:
        _state.jobs[name] = job, next(job)
    except StopIteration as stop:
        update: Update = stop.value
        update.roof = roofs[name]
        update.apply()
        if (stored := stored_roof(update.roof)).details or stored.details_key:
            _state.undressed.add(name)
        if update.pieces is not None:  # it may be the plan of another roof
            for other, roof in roofs.items():
                if update.roof in plans_of(roof) and roof not in plans_of(update.roof):
                    _state.due[other] = True
    if _stored_state(roofs[name]) != before:
        _state.followed.add(name)


def _stored_state(roof: Object) -> object:
    stored = stored_roof(roof)
    record = stored_mesh(roof.data)
    return (
        stored.plan_matrix[:],
        stored.roof_matrix[:],
        stored.problem,
        record.checksum,
        record.fittings,
    )


def _redraw_sidebars() -> None:
    for window in getattr(bpy.context.window_manager, "windows", ()):
        for area in window.screen.areas:
            if area.type == "VIEW_3D":
                area.tag_redraw()


HANDLERS = {
    "depsgraph_update_post": _on_update,
    "undo_pre": _on_undo,
    "redo_pre": _on_undo,
    "undo_post": _after_undo,
    "redo_post": _after_undo,
    "load_pre": _on_load,
}


def register() -> None:
    listeners.append(_on_settings)
    for name, handler in HANDLERS.items():
        getattr(bpy.app.handlers, name).append(handler)


def unregister() -> None:
    listeners.remove(_on_settings)
    for name, handler in HANDLERS.items():
        getattr(bpy.app.handlers, name).remove(handler)
    for timer in filter(bpy.app.timers.is_registered, (_tick, _dress, _push_undo)):
        bpy.app.timers.unregister(timer)
    _on_load()
