"""The `d` of an SVG path, flattened to points. As in a browser, it is drawn up to its first fault."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache

from perceptdocs.checker.model.geometry import Outline, Point, curve_points
from perceptdocs.checker.readers.affine import IDENTITY
from perceptdocs.checker.readers.svg.values import LARGEST_NUMBER, NUMBER

_PAIR = r"-?\d{1,9}(?:\.\d+)?,-?\d{1,9}(?:\.\d+)?"
_STRAIGHT = re.compile(rf"(?:M{_PAIR}(?:L{_PAIR})*+Z?)++")
_COMMAND = re.compile(r"[\s,]*+([a-zA-Z])")
_KINDS = {"n": rf"[\s,]*+((?>{NUMBER.pattern}))", "f": r"[\s,]*+([01])"}  # a flag needs no space after it
_SHAPES = {"m": "nn", "l": "nn", "h": "n", "v": "n", "c": "nnnnnn", "s": "nnnn", "q": "nnnn", "t": "nn", "a": "nnnffnn"}
_LONGEST_CURVE_RADIANS = math.pi / 2 + 0.001  # one cubic curve draws a quarter turn, even a rounded one
_ARGUMENTS = {letter: re.compile("".join(map(_KINDS.__getitem__, kinds))) for letter, kinds in _SHAPES.items()}


@lru_cache(maxsize=4096)
def flatten_path(commands: str) -> Outline:
    if _STRAIGHT.fullmatch(commands):  # maps have millions of straight segments
        texts = commands.replace("L", ",").split("M")[1:]
        return tuple((pairs([*map(float, t.rstrip("Z").split(","))]), t[-1] == "Z") for t in texts if t.count(",") > 1)
    parts: list[list[Point]] = []
    closed = set[int]()
    here = handle = (0.0, 0.0)
    last = ""
    for letter, given in _steps(commands):
        if (kind := letter.lower()) == "z":
            parts[-1] += [parts[-1][0]] * (here != parts[-1][0])
            closed.add(len(parts) - 1)
            here, last = parts[-1][0], kind
            continue
        points = _points(letter, given, here)
        if kind == "m" or last == "z":
            parts.append([points[0] if kind == "m" else here])
        if kind in "st":  # the first handle mirrors the last one, if a curve of the same order came before
            is_smooth = last in ("cs" if kind == "s" else "qt")
            points.insert(0, (2 * here[0] - handle[0], 2 * here[1] - handle[1]) if is_smooth else here)
        if kind in "csqt":
            handle = points[-2]
            first, second = points[:2] if kind in "cs" else (_toward(end, handle) for end in (here, points[-1]))
            parts[-1] += curve_points(here, first, second, points[-1])
        elif kind == "a":
            parts[-1] += _arc(here, points[0], *given[:5])
        elif kind != "m":
            parts[-1] += points
        here, last = points[-1], kind
    drawn = ((tuple(part), index in closed) for index, part in enumerate(parts) if len(part) > 1)
    return tuple(part for part in drawn if all(abs(x) + abs(y) < LARGEST_NUMBER for x, y in part[0]))


def path_vertices(commands: str) -> list[Point]:
    """Where each command ends."""
    found, start = [], (0.0, 0.0)
    here = start
    for letter, given in _steps(commands):
        here = start if letter in "Zz" else _points(letter, given, here)[-1]
        start = here if letter in "Mm" else start
        found.append(here)
    return found


def pairs(given: list[float]) -> tuple[Point, ...]:
    return tuple(zip(given[::2], given[1::2], strict=False))


def _steps(commands: str) -> Iterator[tuple[str, list[float]]]:
    """Each command with its numbers. More numbers repeat it, and after a move they are lines."""
    place, letter = 0, ""
    while True:
        if named := _COMMAND.match(commands, place):
            if not letter and named[1] not in "Mm":
                return
            letter, place = named[1], named.end()
            if letter in "Zz":
                yield letter, []
                continue
        pattern = _ARGUMENTS.get(letter.lower())
        if not (pattern and (found := pattern.match(commands, place))):
            return
        if max(map(abs, given := [*map(float, found.groups())])) >= LARGEST_NUMBER:
            return
        yield letter, given
        place, letter = found.end(), {"M": "L", "m": "l"}.get(letter, letter)


def _points(letter: str, given: list[float], here: Point) -> list[Point]:
    """A command's handles and its end, in the path's coordinates."""
    x, y = here if letter.islower() else (0, 0)
    if letter in "HhVv":
        return [(x + given[0], here[1]) if letter in "Hh" else (here[0], y + given[0])]
    return [(x + u, y + v) for u, v in pairs(given[5:] if letter in "Aa" else given)]


def _toward(end: Point, handle: Point) -> Point:
    """A handle of the cubic curve that equals a quadratic one."""
    return end[0] + 2 / 3 * (handle[0] - end[0]), end[1] + 2 / 3 * (handle[1] - end[1])


def _arc(
    start: Point, end: Point, across: float, down: float, turn_deg: float, large: float, sweep: float
) -> list[Point]:
    """An arc's points after its start, worked out on a unit circle as in SVG 1.1's appendix F.6."""
    if min(abs(across), abs(down)) < 1 / LARGEST_NUMBER:
        return [end]
    frame = IDENTITY.rotate(math.radians(turn_deg)).scale(abs(across), abs(down))
    first, second = (complex(*point) for point in frame.inverse().points([start, end]))
    if (half := abs(second - first) / 2) < 1 / LARGEST_NUMBER:
        return [end] * (start != end)
    if half > 1:  # the radii grow until they reach
        frame, first, second, half = frame.scale(half), first / half, second / half, 1
    side = 1j if large != sweep else -1j
    center = (first + second) / 2 + side * (second - first) / 2 / half * math.sqrt(1 - half**2)
    angle = 2 * math.asin(half)
    angle = (math.tau - angle if large else angle) * (1 if sweep else -1)
    count = math.ceil(abs(angle) / _LONGEST_CURVE_RADIANS)
    step, reach = complex(math.cos(angle / count), math.sin(angle / count)), 4j / 3 * math.tan(angle / count / 4)
    points, arm = [start], first - center
    for index in range(count):
        corners = (center + spoke for spoke in (arm * (1 + reach), arm * step * (1 - reach), arm * step))
        one, two, three = frame.points((corner.real, corner.imag) for corner in corners)
        points += curve_points(points[-1], one, two, end if index == count - 1 else three)
        arm *= step
    return points[1:]
