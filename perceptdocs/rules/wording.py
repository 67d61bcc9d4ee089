"""Numbers and limits as people read them. Rounding never makes a failure look like a pass."""

import json
import math
from collections.abc import Callable, Iterable


def _plain(number: float, digits: int) -> str:
    text = f"{number:.{digits}f}"
    return text.rstrip("0").rstrip(".") if digits else text


def up(number: float, digits: int = 1) -> str:
    """A number rounded up, as a required minimum must be."""
    return _plain(math.ceil(number * 10**digits - 1e-7) / 10**digits, digits)


def down(number: float, digits: int = 1) -> str:
    """A number rounded down, as a measurement that is held against a minimum must be."""
    return _plain(math.floor(number * 10**digits + 1e-7) / 10**digits, digits)


def near(number: float, digits: int = 1) -> str:
    return down(number + 0.5 / 10**digits, digits)


def distance(distance_cm: float) -> str:
    return f"{near(distance_cm / 100, 2)} m" if distance_cm >= 100 else f"{near(distance_cm)} cm"


# The styles have names, so that a page can ask the browser for the same wording; see static/js/format.js.
STYLES: dict[str, Callable[[float], str]] = {
    "up": up,
    "down": down,
    "near": near,
    "whole": lambda number: up(number, 0),
    "fine": lambda number: near(number, 2),
    "percent": lambda share: f"{up(share * 100)}%",
    "count": lambda number: f"{math.floor(number + 0.5):,}",
    "distance": distance,
}


def show(number: float | str | list[str] | None, style: str = "up") -> str:
    if isinstance(number, list):
        return json.dumps(number)[1:-1] if style == "bare" else json.dumps(number)
    return "n/a" if number is None else number if isinstance(number, str) else STYLES[style](number)


def printable(text: str) -> str:
    """Users' text on one line, with no control character for a terminal to act on."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else " " if char.isspace() else "\ufffd" for char in text)


def listed(words: Iterable[str], most: int = 4, last: str = "and") -> str:
    unique = list(dict.fromkeys(words))
    if len(unique) > most:
        unique[most - 1 :] = [f"{len(unique) - most + 1} more"]
    return f" {last} ".join(filter(None, [", ".join(unique[:-1]), *unique[-1:]]))
