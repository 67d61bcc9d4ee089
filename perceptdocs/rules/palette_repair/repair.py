"""The nearest palette that passes: first as few colours as possible, then as short a way as possible in CIELAB.

A colour is never made paler than the palest that we advise, however visible the model finds it.
A nearer palette may exist. Costs are whole numbers, so that the browser's copy breaks every tie the same way.
"""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations, islice, product

import numpy as np
from numpy.typing import NDArray

from perceptdocs.data.catalog import design, value
from perceptdocs.models import color
from perceptdocs.models.arrays import Floats
from perceptdocs.rules import palette
from perceptdocs.rules.palette_repair.scorer import PaletteScorer

Codes = tuple[int, int, int]
Integers = NDArray[np.int64]
_SETTINGS = design("palette_search")
_LATTICE = np.array(list(product(range(0, 256, _SETTINGS["lattice_step"]), repeat=3)))
_NEIGHBORS = np.array(list(product(range(-2, 3), repeat=3)))
_LINEAR = color.linear_from_srgb(np.arange(256) / 255)
_BARRED = 10**12


def repaired(scorer: PaletteScorer, given: Sequence[Codes]) -> list[Codes]:
    """The nearest palette with no warning; failing that, with no error; failing that, the given one."""
    least, safe = value("color-distinct.min_score"), palette.margin(scorer.viewing.age)
    for apart, tritan, visible in ((safe, least, value("detail-visible.margin")), (least, 1e-9, 1)):
        needs = [apart] * len(palette.COMMON_VISIONS) + [tritan]
        if found := _Search(scorer, list(given), np.array(needs)[:, None], visible).nearest():
            return found
    return list(given)


class _Search:
    def __init__(self, scorer: PaletteScorer, given: list[Codes], needs: Floats, visible: float) -> None:
        self.scorer, self.given, self.needs, self.visible = scorer, given, needs, visible
        self.labs_of = cache(lambda codes: scorer.labs(np.array([codes]) / 255))
        self.clashes_with = cache(lambda codes: self._shortfalls(self.lattice_labs, codes))
        self.nearer = cache(self._nearer)
        advised = color.linear_from_srgb([color.parse(paint) for paint in scorer.limits["series"]["colors"]])
        self.palest = min(self._contrasts(advised).min(), value("grid-strength.wcag_graphics_ratio"))

    @cached_property
    def lattice(self) -> Integers:
        return np.asarray(_LATTICE[self._shows(_LATTICE)])

    @cached_property
    def lattice_labs(self) -> Floats:
        return self.scorer.labs(self.lattice / 255)

    @cached_property
    def ways(self) -> list[Integers]:
        return [self._distances(self.lattice, codes) for codes in self.given]

    def _contrasts(self, linear_rgb: Floats) -> Floats:
        lights = linear_rgb @ color.LUMINANCE_WEIGHTS + color.WCAG_FLARE
        ratios = lights / (color.luminance(self.scorer.background) + color.WCAG_FLARE)
        return np.asarray(np.maximum(ratios, 1 / ratios))

    def _distances(self, candidates: Integers, codes: Codes) -> Integers:
        """How far each candidate is from a colour, in hundredths of a CIELAB unit."""
        paints = _LINEAR[np.vstack([candidates, codes])]
        labs, contrasts = color.lab_from_linear(paints), self._contrasts(paints)
        lengths = np.linalg.norm(labs[:-1] - labs[-1], axis=1)
        is_too_pale = contrasts[:-1] < min(self.palest, contrasts[-1]) - 1e-9
        return np.asarray(np.floor(100 * lengths + 0.5) + _BARRED * is_too_pale, dtype=np.int64)

    def _shows(self, candidates: Integers, labs: Floats | None = None) -> NDArray[np.bool_]:
        shows = self.scorer.multiples(candidates / 255, labs).min(axis=0) >= self.visible
        return np.asarray(shows & ~self.scorer.grid_faint(candidates / 255) if self.visible > 1 else shows)

    def _shortfalls(self, labs: Floats, other: Codes) -> Integers:
        """How far each colour is from passing beside another, in thousandths of the needed score. 0 if it passes."""
        shares = self.scorer.scores(labs, self.labs_of(other)) / self.needs
        return np.asarray(np.ceil(1000 * np.maximum(0, 1 - shares.min(axis=0))), dtype=np.int64)

    def _clashes(self, colors: list[Codes]) -> list[set[int]]:
        pairs = combinations(range(len(colors)), 2)
        return [{i, j} for i, j in pairs if self._shortfalls(self.labs_of(colors[i]), colors[j])[0]]

    def nearest(self) -> list[Codes] | None:
        everyone = range(len(self.given))
        faults = self._clashes(self.given) + [{int(i)} for i in np.flatnonzero(~self._shows(np.array(self.given)))]
        if not faults or not len(self.lattice):
            return None if faults else self.given
        for tries, choices in enumerate(self._choices(faults)):
            if tries == 1 and not self._placed(everyone):  # no use trying every size between
                return None
            if found := [(colors, movers) for movers in choices if (colors := self._placed(movers))]:
                best = sorted(found, key=lambda each: self._length(each[0]))[: _SETTINGS["most_polished"]]
                return min((self._polished(*each) for each in best), key=self._length)
        return None

    def _choices(self, faults: list[set[int]]) -> Iterator[list[tuple[int, ...]]]:
        """For each size, sets of colours that touch every fault. A brand's first colours are the last to move."""
        for size in range(1, len(self.given) + 1):
            sets = combinations(reversed(range(len(self.given))), size)
            enough = (movers for movers in sets if not any(fault.isdisjoint(movers) for fault in faults))
            if found := list(islice(enough, _SETTINGS["most_choices"])):
                yield found

    def _length(self, colors: list[Codes]) -> int:
        return sum(int(self._distances(np.array([new]), old)[0]) for new, old in zip(colors, self.given, strict=True))

    def _placed(self, movers: Sequence[int]) -> list[Codes] | None:
        """Each moving colour in turn takes its best place on the lattice, while a clash costs more and more."""
        colors = list(self.given)
        for penalty in _SETTINGS["penalties"]:
            for _ in range(_SETTINGS["sweeps"]):
                before = list(colors)
                for mover in movers:
                    clashes = sum(self.clashes_with(other) for i, other in enumerate(colors) if i != mover)
                    colors[mover] = tuple(self.lattice[np.argmin(self.ways[mover] + penalty * clashes)].tolist())
                if colors == before:
                    break
        return None if self._clashes(colors) else colors

    def _polished(self, colors: list[Codes], movers: Sequence[int]) -> list[Codes]:
        """Moves colours off the lattice, back towards the given ones, for as long as all still pass."""
        for mover in (*movers, *movers) if len(movers) > 1 else movers:
            others = [other for i, other in enumerate(colors) if i != mover]
            # The lattice is coarse, so its best place may not lead to the best colour.
            is_open = sum((self.clashes_with(other) for other in others), np.zeros(len(self.lattice))) == 0
            starts = [colors[mover]]
            while len(starts) < _SETTINGS["most_starts"]:
                is_open &= np.abs(self.lattice - starts[-1]).max(axis=1) > _SETTINGS["starts_apart"]
                if not is_open.any():
                    break
                starts.append(tuple(self.lattice[is_open][self.ways[mover][is_open].argmin()].tolist()))
            ends = [self._descended(start, self.given[mover], others) for start in starts]
            colors[mover] = min(ends, key=lambda end: self._distances(np.array([end]), self.given[mover])[0])
        return colors

    def _nearer(self, codes: Codes, stride: int, goal: Codes) -> tuple[Integers, Floats]:
        """The neighbours that are nearer to the goal, nearest first, and how they look."""
        near = np.clip(codes + stride * _NEIGHBORS, 0, 255)
        ways = self._distances(near, goal)
        near = near[np.argsort(ways, kind="stable")[: np.count_nonzero(ways < ways[len(near) // 2])]]
        return near, self.scorer.labs(near / 255)

    def _descended(self, codes: Codes, goal: Codes, others: list[Codes]) -> Codes:
        apart_from = np.array([self.labs_of(other) for other in others]).reshape(-1, len(self.needs), 1, 3)
        for stride in _SETTINGS["strides"]:
            while True:
                near, labs = self.nearer(codes, stride, goal)
                is_clear = (self.scorer.scores(labs, apart_from) / self.needs >= 1).all(axis=(0, 1))
                near, labs = near[is_clear], labs[:, is_clear]
                if not len(near) or not (shows := self._shows(near, labs)).any():
                    break
                codes = tuple(near[shows.argmax()].tolist())
        return codes
