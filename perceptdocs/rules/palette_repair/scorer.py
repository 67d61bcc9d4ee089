"""Colours on the advised marks of one setup, judged many at a time."""

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.models import color, color_difference, light
from perceptdocs.models.arrays import Floats, Mask
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import VISIONS, Mark
from perceptdocs.rules.ink import faintest_grid_step
from perceptdocs.rules.limits import advised_marks, limits_for
from perceptdocs.rules.series import mark_multiple
from perceptdocs.rules.viewing import Viewing

MARKS = ("line", "point", "area")


class PaletteScorer:
    def __init__(self, viewing: Viewing, background: Rgb, only: str | None = None) -> None:
        self.viewing, self.background, self.limits = viewing, background, limits_for(viewing, background)
        advised = advised_marks(viewing, self.limits)
        self.marks = {name: mark for name, mark in zip(MARKS, advised, strict=True) if only in (None, name)}
        self._weights = [color_difference.noticeable_lab(mark) ** -2 for mark in self.marks.values()]
        self._ground = self.labs(np.array([background]))

    def labs(self, paints: Floats) -> Floats:
        """The colours in CIELAB as seen, by vision, colour and axis. Tritanopia is last."""
        return color_difference.seen_labs(paints, self.viewing.display, VISIONS)

    def scores(self, labs: Floats, other: Floats) -> Floats:
        """Noticeable differences from one other colour, on the mark that shows least of them. By vision and colour."""
        squares = (labs - other) ** 2
        return np.asarray(np.sqrt(np.minimum.reduce([squares @ weights for weights in self._weights])))

    def grid_faint(self, paints: Floats) -> Mask:
        """Which colours are for lines, and no stronger than the faintest grid."""
        steps = color.linear_from_srgb(paints) @ color.LUMINANCE_WEIGHTS - color.luminance(self.background)
        return np.asarray((np.abs(steps) < faintest_grid_step(self.background)) & ("line" in self.marks))

    def multiples(self, paints: Floats, labs: Floats | None = None) -> Floats:
        """How far each colour is above the threshold on the background, by mark and colour."""
        viewing, ink = self.viewing, color.ink_for(self.background)
        lights = light.luminance_cd_m2(viewing.display, color.linear_from_srgb(paints) @ color.LUMINANCE_WEIGHTS)
        ground = viewing.cd_m2(self.background)
        shares = np.abs((lights - ground) / (viewing.cd_m2(ink) - ground))
        steps = (self.labs(paints) if labs is None else labs) - self._ground
        found = []
        for mark in self.marks.values():
            by_hue, as_point = np.zeros(len(paints)), Mark("point", mark.size_deg)
            if not as_point.is_held:  # as the checker does, credit hue on marks that are large enough
                scores = np.linalg.norm(steps / color_difference.noticeable_lab(as_point), axis=-1)
                by_hue = np.minimum(scores[:-1].min(axis=0), np.maximum(scores[-1], value("color-distinct.min_score")))
            found.append(np.maximum(shares * mark_multiple(ink, mark, viewing, self.background), by_hue))
        return np.array(found)
