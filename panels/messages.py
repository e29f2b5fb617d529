"""Messages in the sidebar, each with the settings that it names."""

import re
from typing import Any

from bpy.types import UILayout

from ..operators.layout import draw_labelled, draw_option
from ..scene.properties.settings import SHOWN
from .common import paragraph

IN_SIGHT = "TOP", "SLOPES", "TRIM"  # these groups stand right under the messages
ABOUT_THE_PLAN = "has no plan", "cannot be its plan"


def draw_message(
    layout: UILayout, context: Any, heading: str, text: str, options: Any, is_error: bool = True
) -> None:
    row = layout.row()
    row.alert = is_error
    row.label(text=heading, icon="ERROR" if is_error else "INFO")
    paragraph(layout, context, text[0].upper() + text[1:])
    for name in named_settings(text):
        if hasattr(options, name):
            (draw_option if name in SHOWN else draw_labelled)(layout, options, name)


def named_settings(text: str) -> list[str]:
    words = re.sub(r'"[^"]*"', "", text).lower()  # without the names of objects
    labels = {name: row.label for name, row in SHOWN.items() if row.group not in IN_SIGHT}
    named = [
        k
        for k, v in (labels | {"output": "Output"}).items()
        if re.search(rf"\b{v.lower()}\b", words)
    ]
    return [*named, "plan"] if any(phrase in words for phrase in ABOUT_THE_PLAN) else named
