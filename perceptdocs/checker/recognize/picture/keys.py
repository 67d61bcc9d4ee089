"""A picture's legends: like swatches in a row or a column, each at the same distance from a word."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from perceptdocs.checker.model.geometry import Box, around, box_area, center_of, grown, shifted, touches
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim
from perceptdocs.checker.recognize.picture.ink import Ink
from perceptdocs.checker.recognize.picture.labels import Label
from perceptdocs.checker.recognize.picture.marks import TracedMark
from perceptdocs.checker.recognize.picture.plots import plot_at
from perceptdocs.checker.recognize.picture.series import Series

_MOST_KEYS = 200  # marks beside words; each is compared with every other
_OFF_LEVEL_EM, _FURTHEST_EM = 0.45, 1.6  # a word that is further up, down or away is not this swatch's
_WIDEST_EM, _TALLEST_EM = 6, 2.5  # a larger mark is a bar with its label
_NARROWEST_PIXELS, _SWATCH_FILL = 3, 0.2  # a narrower mark is a tick, and one that fills less of its box a curve
_SAME_SIZE_PIXELS, _SAME_SIZE_EM = 1.5, 0.1  # one legend's swatches differ by less than the two together
_SAME_GAP_PIXELS, _SAME_GAP_EM = 1, 0.15  # and so do their gaps, as the first letters differ
_IN_LINE_PIXELS = 1.5  # between the middles of swatches in one row or column
_WIDEST_PITCH_EM = 3.5  # rows that are further apart are labels at the ends of lines
_OUTLINE_PIXELS, _OUTLINE_EM = 3, 0.15  # a swatch's outline is thinner than the two together
_LETTER_INK = 0.1  # of a word's first em: letters ink more, and a gridline less
_TILE_LEVELS = 40  # from the legend's ground: the pale tile behind a swatch is nearer
_NEXT_ROW_EM, _NEXT_COLUMN_EM = 2.2, 12  # the next entry of a legend is nearer, and the one after it further
_WIDEST_GAPS_EM = (5, 10)  # between the entries of a column, and of a row: a wider gap parts two legends
_NARROWEST_THIN_EM = 0.45  # a narrower scrap of a colour that is nowhere solid is part of a letter
_WHOLE_SWATCH = 0.85  # of a swatch's width: a mark that only crosses its place covers less
_SMALLEST_SHAPE_PIXELS = 6  # a lower swatch is a plain line, or too coarse to have a shape
_SQUARE_FILL, _UNLIKE_AREA = 0.9, 1.2  # of its box, which a square fills more of; a square has 1.27 times a disc's area
_UNLIKE_WEIGHT = 0.12  # of the height: a triangle's middle of weight lies a sixth off its box's
_PALEST_TINT, _FULLEST_TINT = 0.15, 0.9  # the opacities that translucent marks are given
_TINT_SLACK_LEVELS = 4  # a colour further from the line between a key and the ground is one of its own
_TINT_AREA = 3  # times the key's colour: a tint with less is a band or a highlight beside the series


@dataclass(eq=False)
class _Key:
    series: Series
    mark: TracedMark
    gap: float
    label: Label

    @property
    def em(self) -> float:
        return self.label.size

    @property
    def entry(self) -> Box:
        """The box of the swatch and its word."""
        return around([self.mark.box, self.label.word.box])


@dataclass(eq=False)
class Legend:
    series: list[Series]
    box: Box
    has_shapes: bool
    """Whether its swatches differ in shape too."""


def take_keys(ink: Ink, found: list[Series], labels: list[Label], panels: list[Box]) -> list[Legend]:
    """Like swatches in a row or a column, each beside a word. Sets them aside, and returns their legends."""
    level = [label for label in labels if not label.word.turn_deg]
    rows = []
    for side in (1, -1) if level else ():
        keys = [key for key in _beside(found, level, side) if _stands_free(ink, key, side)][:_MOST_KEYS]
        keys += [key for key in _beside_scraps(ink, keys, found) if _stands_free(ink, key, side)] if side > 0 else []
        for axis in (0, 1):
            lined = dict.fromkeys(tuple(key for key in keys if _is_in_line(first, key, axis)) for first in keys)
            rows += [run for own in lined for run in _runs(own, axis, panels) if _is_legend(run)]
    legends: list[list[_Key]] = []
    for row in sorted(rows, key=len, reverse=True):
        taken = {part for keys in legends for key in keys for part in (key.mark, key.label.word)}
        if taken.isdisjoint(part for key in row for part in (key.mark, key.label.word)):
            if host := next((keys for keys in legends if _continues(keys, row, panels)), None):
                host += row
            else:
                legends.append(row)
    return [_legend(keys, found) for keys in legends]


def _legend(keys: list[_Key], found: list[Series]) -> Legend:
    why = f"It is one of {len(keys)} like swatches in line, each in its own colour and as far from a word."
    # Where a series is too faint to be traced, its swatch stands for it.
    for key in (key for key in keys if len(key.series.marks) > 1 or not key.series.is_faint):
        key.series.set_aside([key.mark], Claim("legend", Reason(why, take_keys)))
    named = [key.series for key in keys]
    named += _in_empty_places(keys, [series for series in found if series not in named])
    # Translucent marks often have an opaque key, and then it is their paler colour that must be told apart.
    tints = [_tint_of(series, [other for other in found if other not in named]) for series in named]
    pairs = zip(named, tints, strict=True)
    shown = dict.fromkeys(tint if tint and tint.area > _TINT_AREA * own.area else own for own, tint in pairs)
    return Legend(list(shown), around([key.entry for key in keys]), _have_shapes([key.mark for key in keys]))


def _runs(keys: Iterable[_Key], axis: int, panels: list[Box]) -> list[list[_Key]]:
    """Keys of one column, or for an axis of 1 one row, parted where one legend ends and the next begins."""
    runs: list[list[_Key]] = []
    for key in sorted(keys, key=lambda key: key.mark.box[1 - axis]):
        last = runs[-1][-1] if runs else None
        is_near = last and key.entry[1 - axis] - last.entry[3 - axis] <= _WIDEST_GAPS_EM[axis] * key.em
        if last and is_near and _share_panel(last, key, panels):
            runs[-1].append(key)
        else:
            runs.append([key])
    return runs


def _share_panel(first: _Key, second: _Key, panels: list[Box]) -> bool:
    """A legend lies within one panel, or outside them all."""
    places = {plot_at(key.mark.box, panels) for key in (first, second)}
    return len(places - {None}) < 2


def _continues(keys: list[_Key], row: list[_Key], panels: list[Box]) -> bool:
    """Whether a row or a column is the next one of the same legend."""
    near = grown(around([key.entry for key in keys]), _WIDEST_GAPS_EM[0] * keys[0].em)
    is_new = {key.series for key in keys}.isdisjoint(key.series for key in row)
    return is_new and any(touches(near, key.entry) for key in row) and _share_panel(keys[0], row[0], panels)


def _in_empty_places(keys: list[_Key], others: list[Series]) -> list[Series]:
    """The series whose swatches go on with a column, but touch a mark or have a word that was not made out."""
    first, last = keys[0].mark, keys[-1].mark
    pitch = min(abs(b.mark.box[1] - a.mark.box[1]) for a, b in pairwise(keys))
    if abs(first.box[0] - last.box[0]) > _IN_LINE_PIXELS or not pitch:
        return []

    def fills(series: Series, place: Box) -> bool:
        """Whether the colour runs from end to end of the place, and no further."""
        left, top, right, bottom = grown(place, _IN_LINE_PIXELS)
        near = [mark.pixels for mark in series.marks if touches(mark.box, place)]
        columns = {x for ys, xs in near for x in xs[(ys >= top) & (ys < bottom)].tolist()}
        is_whole = sum(left <= x < right for x in columns) >= _WHOLE_SWATCH * (place[2] - place[0])
        return is_whole and not {int(left) - 1, int(right) + 1} & columns and series.is_exact == keys[0].series.is_exact

    found: list[Series] = []
    for start, way in ((first.box, -1), (last.box, 1)):
        for count in range(1, len(others) + 1):
            place = shifted(start, 0, way * count * pitch)
            if not (series := next((each for each in others if each not in found and fills(each, place)), None)):
                break
            found.append(series)
    return found


def _have_shapes(swatches: list[TracedMark]) -> bool:
    """Markers of one width differ in how much of their box they fill, or in where their weight lies."""
    if min(mark.box[3] - mark.box[1] for mark in swatches) < _SMALLEST_SHAPE_PIXELS:
        return False
    fills = [len(mark.pixels[0]) / box_area(mark.box) for mark in swatches]
    areas = [mark.area for mark in swatches]
    weights = [(mark.pixels[0].mean() + 1 / 2 - mark.box[1]) / (mark.box[3] - mark.box[1]) for mark in swatches]
    is_unlike = min(fills) < _SQUARE_FILL and max(areas) > _UNLIKE_AREA * min(areas)
    return is_unlike or max(weights) - min(weights) > _UNLIKE_WEIGHT


def _tint_of(series: Series, others: list[Series]) -> Series | None:
    """The largest of the others whose colour lies between its own ground and this series' colour."""

    def is_tint(other: Series) -> bool:
        full = series.ink.ground + series.ink.step - other.ink.ground
        share = float(other.ink.step @ full) / max(float(full @ full), 1)
        is_between = bool(np.abs(other.ink.step - share * full).max() < _TINT_SLACK_LEVELS)
        return other.is_exact and _PALEST_TINT < share < _FULLEST_TINT and is_between

    return max(filter(is_tint, others), key=lambda other: other.area, default=None) if series.is_exact else None


def _beside(found: list[Series], labels: list[Label], side: int) -> list[_Key]:
    """The marks with a word to their right, or for a side of -1 to their left."""
    boxes, ems = np.array([label.word.box for label in labels]), np.array([label.size for label in labels])
    keys: dict[tuple[int, Series], _Key] = {}
    used = [series for series in found if len(series.marks) > 1 or series.is_faint or _tint_of(series, found)]
    for series, mark in ((each, mark) for each in used for mark in each.marks):
        left, top, right, bottom = mark.box
        gaps = boxes[:, 0] - right if side > 0 else left - boxes[:, 2]
        is_level = np.abs((boxes[:, 1] + boxes[:, 3] - top - bottom) / 2) < _OFF_LEVEL_EM * ems
        is_small = (right - left < _WIDEST_EM * ems) & (bottom - top < _TALLEST_EM * ems)
        fits = is_level & is_small & (gaps >= 0) & (gaps < _FURTHEST_EM * ems)
        if right - left > _NARROWEST_PIXELS and mark.area > _SWATCH_FILL * box_area(mark.box) and fits.any():
            nearest = int(np.where(fits, gaps, np.inf).argmin())
            if series.is_exact or right - left >= _NARROWEST_THIN_EM * ems[nearest]:
                keys.setdefault((nearest, series), _Key(series, mark, float(gaps[nearest]), labels[nearest]))
    return list(keys.values())


def _stands_free(ink: Ink, key: _Key, side: int) -> bool:
    """Whether the word's ground goes on behind the swatch. A piece of an image beside a tick label has more image."""
    left, top, right, bottom = key.mark.box
    reach = np.arange(1, _OUTLINE_PIXELS + _OUTLINE_EM * key.em)
    columns = np.clip(left - reach if side > 0 else right + reach, 0, ink.rgb.shape[1] - 1).astype(int)
    beyond = ink.rgb[int(top) : int(bottom), columns]
    return bool(np.abs(beyond - key.label.ink.ground).max(axis=2).min() < _TILE_LEVELS) and not key.series.is_shaded


def _beside_scraps(ink: Ink, keys: list[_Key], found: list[Series]) -> list[_Key]:
    """The like swatches next to these, whose words were made out only as scraps of ink."""
    marks = [(series, mark) for series in found for mark in series.marks]
    boxes, taken = np.array([mark.box for _, mark in marks]).reshape(-1, 4), {key.mark for key in keys}
    more = []
    for key in (key for key in keys if key.series.is_exact or key.mark.kind == "line"):
        moves, word = boxes - key.mark.box, key.label.word
        is_like = np.abs(moves[:, :2] - moves[:, 2:]).max(axis=1) <= _IN_LINE_PIXELS
        across, down = np.abs(moves[:, :2]).T
        is_next = (across <= _IN_LINE_PIXELS) & (down < _NEXT_ROW_EM * key.em)
        is_next |= (down <= _IN_LINE_PIXELS) & (across < _NEXT_COLUMN_EM * key.em)
        for index in np.flatnonzero(is_like & is_next):
            (series, mark), place = marks[index], shifted(word.box, *moves[index, :2].tolist())
            left, top, _, bottom = (max(round(edge), 0) for edge in place)
            is_inked = ink.strength[top:bottom, left : left + round(key.em)] > np.abs(key.label.ink.step).max() / 2
            has_word = is_inked.size and is_inked.mean() > _LETTER_INK
            if series is not key.series and len(series.marks) > 1 and mark not in taken and has_word:
                taken.add(mark)
                more.append(_Key(series, mark, key.gap, key.label._replace(word=replace(word, box=place))))
    return more


def _is_in_line(first: _Key, second: _Key, axis: int) -> bool:
    ours, theirs = first.mark.box, second.mark.box
    sides = (abs(ours[n + 2] - ours[n] - theirs[n + 2] + theirs[n]) for n in (0, 1))
    return (
        max(sides) <= _SAME_SIZE_PIXELS + _SAME_SIZE_EM * first.em
        and abs(first.gap - second.gap) <= _SAME_GAP_PIXELS + _SAME_GAP_EM * first.em
        and abs(center_of(ours)[axis] - center_of(theirs)[axis]) <= _IN_LINE_PIXELS
    )


def _is_legend(keys: list[_Key]) -> bool:
    """In a legend each colour and each word comes once, and a column of keys is closely packed."""
    rows = sorted(center_of(key.mark.box)[1] for key in keys)
    is_packed = min((second - first for first, second in pairwise(rows)), default=0) < _WIDEST_PITCH_EM * keys[0].em
    return is_packed and len({key.series for key in keys}) == len({key.label.word for key in keys}) == len(keys) > 1
