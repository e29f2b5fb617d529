"""The text of one option as a value. Each raises an `ArgumentTypeError` that says what is wrong."""

import argparse
import math
from collections.abc import Callable

from ..geom.choices import AUTO
from ..town.read import values
from ..town.read.coordinates.names import SYSTEMS
from ..town.read.tags import SHAPES


def style(text: str) -> str:
    if values.word(text) == values.word(AUTO):
        return AUTO
    if values.word(text) not in SHAPES:
        raise argparse.ArgumentTypeError(f"there is no style {text!r}; see --help")
    return SHAPES[values.word(text)]


def system(text: str) -> str:
    if text.lower() in SYSTEMS:
        return text.lower()
    if not (text.isdecimal() or set(text) & set(":=[")):
        raise argparse.ArgumentTypeError(
            f"{text!r} is none of {', '.join(SYSTEMS)}, and no code such as EPSG:2154"
        )
    return text


def box(text: str) -> tuple[float, float, float, float]:
    try:
        return values.box(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def worker_count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 61):  # the most that Windows allows
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to 61")
    return int(text)


def between(reader: Callable[[object], float], least: float, most: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            value = reader(text)
        except ValueError:
            value = math.nan
        if not least <= value <= most:
            raise argparse.ArgumentTypeError(f"{text!r} is not a number from {least:g} to {most:g}")
        return value

    return read
