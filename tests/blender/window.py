"""A user's hands and eyes, for a script that runs inside a real Blender window.

A session is a generator that yields whenever Blender should handle events and redraw.
"""

import os
import sys
import time
import traceback

import bpy
from bpy_extras.view3d_utils import location_3d_to_region_2d


class Window:
    def __init__(self):
        self.window = bpy.context.window_manager.windows[0]
        self.area = next(area for area in self.window.screen.areas if area.type == "VIEW_3D")
        self.space = self.area.spaces[0]
        self.mouse = 0, 0

    def region(self, kind):
        return next(region for region in self.area.regions if region.type == kind)

    def context(self, kind="WINDOW"):
        return bpy.context.temp_override(
            window=self.window, area=self.area, region=self.region(kind)
        )

    def hover(self, x, y):
        for self.mouse in ((int(x) - 1, int(y)), (int(x), int(y))):
            self._send("MOUSEMOVE", "NOTHING")
            yield

    def press(self, key, at=None, **modifiers):
        """A key goes to what is under the mouse."""
        yield from self.hover(*at) if at else ()
        self._send(key, "PRESS", **modifiers)
        yield
        self._send(key, "RELEASE", **modifiers)
        yield

    def click(self, x, y, **modifiers):
        yield from self.hover(x, y)
        yield from self.press("LEFTMOUSE", **modifiers)

    def type(self, text, confirm=True):
        names = dict(zip("0123456789.", (*DIGITS, "PERIOD")))
        for letter in text:
            self._send(names.get(letter, letter.upper()), "PRESS", unicode=letter)
            self._send(names.get(letter, letter.upper()), "RELEASE")
        yield from self.press("RET") if confirm else ()

    def pixel(self, point):
        """Where a point of the world is in the window."""
        region = self.region("WINDOW")
        x, y = location_3d_to_region_2d(region, self.space.region_3d, point)
        return region.x + x, region.y + y

    def sidebar(self, across, down):
        """The pixel at a share of the sidebar's width, and so many pixels below its top."""
        region = self.region("UI")
        return region.x + across * region.width, region.y + region.height - down

    def screenshot(self, path):
        yield
        yield
        with self.context():
            bpy.ops.screen.screenshot(filepath=str(path))

    def _send(self, kind, value, **more):
        self.window.event_simulate(kind, value, x=self.mouse[0], y=self.mouse[1], **more)


DIGITS = ("ZERO", "ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE")


def until(condition):
    """Wait for it, however slow the machine. The limit only ends a session that has failed."""
    limit = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < limit, "it never happened"
        yield


def play(session):
    """Step through the session, then leave Blender with 0 if it has raised nothing."""

    def step():
        try:
            next(session)
            return 0.02
        except StopIteration:
            status = 0
        except Exception:
            traceback.print_exc()
            status = 1
        sys.stdout.flush()
        os._exit(status)

    bpy.context.preferences.view.show_splash = False
    bpy.context.preferences.view.show_tooltips = False
    bpy.context.preferences.system.viewport_aa = "OFF"  # drawing is done in software
    bpy.app.timers.register(step, first_interval=0.2, persistent=True)
