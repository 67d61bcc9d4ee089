"""Lengths as people type them."""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from perceptdocs.errors import InputError

MM_PER_INCH = 25.4
MM_PER_UNIT = {"mm": 1, "cm": 10, "m": 1000, "pt": MM_PER_INCH / 72}
MM_PER_UNIT |= {name: inches * MM_PER_INCH for name, inches in (("in", 1), ("ft", 12), ("yd", 36))}
_SPELLINGS = {
    "mm": r"mms?|millimet(re|er)s?",
    "cm": r"cms?|centimet(re|er)s?",
    "m": r"m|met(re|er)s?",
    "pt": r"pts?|points?",
    "in": r"ins?|inch(es)?|\"|''",
    "ft": r"ft|f(oo|ee)t|'",
    "yd": r"yds?|yards?",
    "px": r"(css ?)?(px|pixels?)",
    "%": r"%|per ?cent",
}
_SMALLER = {"ft": "in", "m": "cm"}
_SIGNS = str.maketrans({"’": "'", "‘": "'", "′": "'", "”": '"', "“": '"', "″": '"', "⁄": "/", "−": "-", "–": "-"})
_DECIMAL = r"\d{1,3}(?:,\d{3})+\.\d+|\d{1,3}(?:,\d{3}){2,}|\d{1,3}(?: \d{3})+(?:[.,]\d+)?|\d*[.,]?\d+|\d+\."
_PART = rf"(?:(?:(\d+)[ -])?(\d+)/(\d+)|({_DECIMAL}))[ -]?([a-z][a-z ]*?|''|['\"%])?\.?"
_PARTS = re.compile(rf"{_PART}(?:(?<!\d)(?<!\d\.)[ ,-]*{_PART})?")
_LONGEST = 60


class Length(NamedTuple):
    number: float
    unit: str
    """A key of `MM_PER_UNIT`, `px`, `%`, or empty."""

    def to(self, unit: str) -> float:
        return self.number if unit == self.unit else round(self.number * MM_PER_UNIT[self.unit] / MM_PER_UNIT[unit], 9)

    def __str__(self) -> str:
        return f"{round(self.number, 2):g}{' ' * (self.unit != '%')}{self.unit or 'px'}"


def unit_named(word: str) -> str | None:
    word = _plain(word).removesuffix(".")
    return next((unit for unit, spelling in _SPELLINGS.items() if re.fullmatch(spelling, word)), None)


def read_length(text: str, what: str, examples: str, units: Collection[str] = MM_PER_UNIT) -> Length:
    """A typed length, which an error calls `what`. An empty string among the `units` allows a bare number."""
    try:
        length = _length(_plain(text))
        if length.unit not in units:
            raise ValueError(f"cannot be in {length.unit}" if length.unit else "has no unit")
        if length.number <= 0:
            raise ValueError("must be more than zero")
    except ValueError as error:
        raise InputError(f"{what} {text[:_LONGEST]!r} {error}; write it like {examples}") from error
    return length


def _plain(text: str) -> str:
    # Unfolded as it stands, 3½ would become 31/2.
    apart = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞]|[¹²³⁴-⁹]+⁄)", " ", text)
    return " ".join(unicodedata.normalize("NFKC", apart).translate(_SIGNS).lower().split())


def _length(text: str) -> Length:
    if len(text) > _LONGEST or not (match := _PARTS.fullmatch(text.removeprefix("+"))):
        raise ValueError(_why_unread(text[:_LONGEST]))
    first = _part(*match.groups()[:5])
    if not any(match.groups()[5:]):
        return first
    second, smaller = _part(*match.groups()[5:]), _SMALLER.get(first.unit)
    if first.unit == "m" and not second.unit:
        raise ValueError("has no unit after its second number")
    # 5'6 leaves its inches unsaid.
    if not smaller or (second.unit or "in") != smaller or second.number >= Length(1, first.unit).to(smaller):
        raise ValueError(_why_unread(text))
    return Length(first.number + Length(second.number, smaller).to(first.unit), first.unit)


def _part(whole: str | None, above: str | None, below: str | None, decimal: str | None, word: str | None) -> Length:
    if word in ("x", "by", "to", "or"):
        raise ValueError(_why_unread(f"1 {word} 1"))
    if (unit := unit_named(word) if word else "") is None:
        raise ValueError(f"has the unknown unit {word!r}")
    if decimal is None:
        if not int(above or 0) < int(below or 0):
            raise ValueError(f"has the fraction {above}/{below}, which is not under 1; put a space after a whole part")
        return Length(int(whole or 0) + int(above or 0) / int(below or 1), unit)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", decimal):
        raise ValueError(f"could be {decimal.replace(',', '')} or {float(decimal.replace(',', '.')):g}")
    has_groups = "." in decimal or decimal.count(",") > 1
    return Length(float(decimal.replace(" ", "").replace(",", "" if has_groups else ".")), unit)


def _why_unread(text: str) -> str:
    if re.match(r"-\s*[\d.,]", text):
        return "must be more than zero"
    if re.search(r"\d\D{0,12}?([x×*]|\bby) ?\d", text):
        return "gives two sizes, and only one is wanted"
    if re.search(r"\d\D{0,12}?(-|\bto|\bor) ?\d", text):
        return "is a range, and only one length is wanted"
    return "is not one number with one unit" if re.search(r"\d", text) else "has no number in digits"
