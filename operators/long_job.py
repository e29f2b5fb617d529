"""Operators whose work may take long."""

from __future__ import annotations

import time
from typing import Any

import bpy
from bpy.types import Context, Event, Timer

from ..geom.jobs import Job, run_job
from .common import Status

PATIENCE = 0.3  # seconds of work before progress is shown
SLICE = 0.1  # seconds of work before the window gets its turn
NAVIGATION = {
    *("MIDDLEMOUSE", "WHEELUPMOUSE", "WHEELDOWNMOUSE"),
    *("TRACKPADPAN", "TRACKPADZOOM", "NDOF_MOTION"),
}


class LongJob:
    """A script gets the work done at once. A click shows progress, and Esc stops it.

    Meanwhile only the view can be moved, so the objects that the job has read stay as they are.
    """

    bl_label: str
    _timer: Timer | None = None  # while the job runs between the window's events

    def work(self, context: Context) -> Job[Status]:
        raise NotImplementedError

    def execute(self, context: Context) -> Status:
        return run_job(self.work(context))

    def invoke(self, context: Any, event: Event) -> Status:
        return self.start(context)

    def start(self, context: Any) -> Status:
        if bpy.app.background:
            return run_job(self.work(context))
        self._job = self.work(bpy.context)  # the context given lasts for this call only
        if result := self._advance(PATIENCE):
            return result
        manager = context.window_manager
        self._timer = manager.event_timer_add(0.01, window=context.window)
        manager.progress_begin(0, 100)
        manager.modal_handler_add(self)
        self._show(context)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Event) -> Status:
        if event.type == "ESC":
            self.cancel(context)
            self.report({"INFO"}, "Stopped; nothing has changed")  # type: ignore[attr-defined]
            return {"CANCELLED"}
        if event.type != "TIMER":
            return {"PASS_THROUGH" if event.type in NAVIGATION else "RUNNING_MODAL"}
        result: Status | None = {"CANCELLED"}
        try:
            result = self._advance(SLICE)
        finally:
            if result:
                self.cancel(context)
        if not result:
            self._show(context)
        return result or {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        if self._timer is None:  # Blender also calls this when a file browser is cancelled
            return
        self._job.close()
        context.window_manager.event_timer_remove(self._timer)
        self._timer = None
        context.window_manager.progress_end()
        if context.workspace:
            context.workspace.status_text_set(None)

    def _advance(self, seconds: float) -> Status | None:
        deadline = time.perf_counter() + seconds
        try:
            self._progress = next(self._job)
            while time.perf_counter() < deadline:
                self._progress = next(self._job)
        except StopIteration as stop:
            return stop.value
        return None

    def _show(self, context: Any) -> None:
        context.window_manager.progress_update(100 * self._progress)
        context.workspace.status_text_set(f"{self.bl_label}: {self._progress:.0%}    Esc to stop")
