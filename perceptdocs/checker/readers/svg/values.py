"""CSS and SVG values: numbers, lengths, calc() and transforms."""

import math
import re
from functools import lru_cache
from typing import Any

import tinycss2

from perceptdocs.checker.model.geometry import Point
from perceptdocs.checker.readers.affine import IDENTITY, Transform

NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")
_DIMENSION = re.compile(rf"\s*({NUMBER.pattern})([a-zA-Z%]*)")
_CSS_PX = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 24 / 25.4}
_RADIANS = {"": math.pi / 180, "deg": math.pi / 180, "grad": math.pi / 200, "rad": 1, "turn": 2 * math.pi}
_EMS = {"em": 1, "ex": 0.5, "ch": 0.5}
_FUNCTIONS = ("calc(", "min(", "max(", "clamp(")
LARGEST_NUMBER = 1e12


def numbers(text: str | None) -> list[float]:
    return [number for number in map(float, NUMBER.findall(text or "")) if abs(number) < LARGEST_NUMBER]


def parts_of(text: str) -> list[str]:
    """A value split at spaces and commas, but not inside brackets."""
    if "(" not in text:
        return text.replace(",", " ").split()
    tokens = tinycss2.parse_component_value_list(text)
    return [token.serialize() for token in tokens if token.type != "whitespace" and token != ","]


def length(text: str | None, default: float = 0.0, percent_of: float = 0.0, em: float = 16.0) -> float:
    """A CSS length in px, or the first of a list of them. `default` stands for anything that is no length."""
    if not text:
        return default
    try:
        found = float(text)
    except ValueError:
        found = _with_unit(text.strip().lower(), percent_of, em)
    return found if abs(found) < LARGEST_NUMBER else default


def _with_unit(text: str, percent_of: float, em: float) -> float:
    if text.startswith(_FUNCTIONS):
        try:
            return _sum(tinycss2.parse_component_value_list(text)[:1], percent_of, em)
        except (ArithmeticError, ValueError, RecursionError):
            return math.nan
    if not (match := _DIMENSION.match(text)):
        return math.nan
    unit = match[2]
    relative = percent_of / 100 if unit == "%" else 16 if unit == "rem" else em * _EMS.get(unit, math.nan)
    return float(match[1]) * _CSS_PX.get(unit, relative)


def _sum(tokens: list[Any], percent_of: float, em: float) -> float:
    terms: list[float] = []
    operator = "+"
    for token in tokens:
        if token.type == "literal":
            operator = token.value
        elif token.type not in ("whitespace", "comment"):
            operand = _operand(token, percent_of, em)
            if operator in "*/" and terms:
                terms[-1] *= operand if operator == "*" else 1 / operand
            else:
                terms.append(-operand if operator == "-" else operand)
    return sum(terms) if terms else math.nan


def _operand(token: Any, percent_of: float, em: float) -> float:
    if token.type == "() block":
        return _sum(token.content, percent_of, em)
    if token.type != "function":
        return _with_unit(token.serialize(), percent_of, em)
    arguments: list[list[Any]] = [[]]
    for part in token.arguments:
        arguments.append([]) if part == "," else arguments[-1].append(part)
    given = [_sum(argument, percent_of, em) for argument in arguments]
    if any(map(math.isnan, given)) or f"{token.lower_name}(" not in _FUNCTIONS:
        return math.nan
    if token.lower_name == "clamp":
        least, wanted, most = given
        return max(least, min(wanted, most))
    return max(given) if token.lower_name == "max" else min(given)


def angle(text: str) -> float:
    match = _DIMENSION.match(text)
    return float(match[1]) * _RADIANS.get(match[2].lower(), 0) % (2 * math.pi) if match and numbers(text) else 0


@lru_cache(maxsize=4096)
def parse_transform(text: str, whole: Point = (0, 0), em: float = 16.0) -> Transform:
    """A list of SVG or CSS transforms, as one. Percentages are of `whole`."""
    total = IDENTITY
    for name, inner in re.findall(r"(\w+)\s*\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)", text):
        given = parts_of(inner) if "(" in inner else ["".join(found) for found in _DIMENSION.findall(inner)]
        if not given:
            continue
        name = name.lower().removesuffix("3d") if name in ("translate3d", "scale3d") else name.lower()
        if name in ("translatex", "translatey", "scalex", "scaley", "skewx", "skewy"):
            rest = "1" if name.startswith("scale") else "0"
            name, given = name[:-1], [given[0], rest] if name.endswith("x") else [rest, given[0]]
        if name == "matrix" and len(entries := numbers(inner)) == 6:
            total = total.transform(entries)
        elif name == "translate":
            total = total.translate(length(given[0], 0, whole[0], em), length([*given, ""][1], 0, whole[1], em))
        elif name == "scale":
            total = total.scale(length(given[0], 1, 1), length([*given, given[0]][1], 1, 1))
        elif name in ("rotate", "rotatez"):
            x, y = map(length, [*given, "", ""][1:3])
            total = total.translate(x, y).rotate(angle(given[0])).translate(-x, -y)
        elif name == "skew":
            total = total.skew(angle(given[0]), angle([*given, "0"][1]))
    return total


def origin_in(text: str, whole: Point, em: float) -> Point:
    """The point that a `transform-origin` names."""
    words = [*parts_of(text), "center", "center"][:2]
    if words[0] in ("top", "bottom") or words[1] in ("left", "right"):
        words.reverse()
    named = {"left": "0", "top": "0", "center": "50%", "right": "100%", "bottom": "100%"}
    x, y = (length(named.get(word, word), 0, side, em) for word, side in zip(words, whole, strict=True))
    return x, y


def view_box(text: str | None) -> list[float]:
    box = numbers(text)
    return box if len(box) == 4 and min(box[2:]) > 0 else []


def view_transform(box: list[float], fit: str, width: float, height: float) -> Transform:
    """The transform from a viewBox to a viewport."""
    if not box:
        return IDENTITY
    zoom_x, zoom_y = width / box[2], height / box[3]
    if "none" not in fit:
        zoom_x = zoom_y = max(zoom_x, zoom_y) if "slice" in fit else min(zoom_x, zoom_y)
    across, down = (0 if f"{axis}Min" in fit else 1 if f"{axis}Max" in fit else 0.5 for axis in "xY")
    left, top = (width - box[2] * zoom_x) * across, (height - box[3] * zoom_y) * down
    return Transform(zoom_x, 0, 0, zoom_y, left - box[0] * zoom_x, top - box[1] * zoom_y)


def reference_in(text: str) -> str | None:
    """The id in `url(#id)`. Pages that are saved from a browser put their own address before it."""
    found = re.match(r"url\([^#)]*#([^\"')]+)", text)
    return found[1] if found else None
