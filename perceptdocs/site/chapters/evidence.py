"""Each paper's claims, recomputed from the models under the conditions that claims.toml describes."""

import math
from typing import Any

import numpy as np

from perceptdocs.data import catalog
from perceptdocs.data.catalog import table, value
from perceptdocs.data.displays import Display, presets
from perceptdocs.data.lengths import Length
from perceptdocs.figures.glyphs import dominant_cycles
from perceptdocs.figures.line_raster import line_sprites
from perceptdocs.models import berg, geometry, gfeller, healey, light, shao, stone
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput


def make(displays: dict[str, Display]) -> ChapterOutput:
    ours = _shao() | _healey() | _others()
    claims = []
    for key, claim in catalog.document("claims").items():
        catalog.require("claims", key, claim, ("claim", "stated", "agrees", "source", "where"))
        if key not in ours:
            catalog.refuse("claims", key, "is not recomputed in site/chapters/evidence.py")
        claims.append(claim | {"id": key, "ours": float(ours[key]), "agrees": _agrees(claim, float(ours[key]))})
    return ChapterOutput(facts={"claims": claims})


def _agrees(claim: dict[str, Any], ours: float) -> bool:
    stated, test = claim["stated"], claim["agrees"]
    return bool(
        ours <= stated if test == "at most" else ours >= stated if test == "at least" else abs(ours - stated) <= test
    )


def _shao() -> dict[str, Any]:
    laptop, screen = presets()["shao-laptop"], table("measured_screens")[1]
    low = value("shao.low_contrast")
    return {
        "all-ages-contrast": 1 / shao.worst_sensitivity(80, [0.5, 1, 2, 4, 8]).min(),
        "all-ages-finest": (shao.shared_band(80, 0.02) or (0, 0))[1],
        "age-of-loss": shao.age_of_loss(4, low) or math.nan,
        "restored": 1 / shao.worst_sensitivity(80, 4),
        "coarser": 1 / shao.sensitivity(70, 2),
        "glyph-at-70": 1 / shao.sensitivity(70, 2.5),
        "finest-young": max((shao.visible_band(age, low) or (0, 0))[1] for age in shao.measured().ages),
        "log-threshold": -np.log10(shao.sensitivity(40, 16)),
        "screen-angle": geometry.angle_deg(laptop.width_px * geometry.pixel_pitch_mm(laptop), laptop.distance_cm),
        "glyph-cpd": 20 / geometry.angle_deg(value("shao.patch_mm"), laptop.distance_cm),
        "glyph-cycles": dominant_cycles(48)[1],
        "gabor-contrast": light.michelson(0.5 + low, 0.5 - low),
        "screen-contrast": light.michelson(screen["max_cd_m2"], screen["min_cd_m2"]),
    }


def _healey() -> dict[str, Any]:
    def fitted_level(channel: str) -> float:
        points = healey.accuracies(channel, "size_deg")
        threshold = healey.fit_weibull(points).threshold
        return next((level for level, _ in points if level >= threshold), math.nan)

    wall = viewing_for("healey-powerwall")
    return {
        "hue-angle": healey.floors()["hue"].size_deg,
        "size-pixels": healey.floors()["size"].device_px,
        "weibull-luminance": fitted_level("luminance"),
        "weibull-size": fitted_level("size"),
        "wall-pixel": 1 / wall.device_px_per_deg,
        "wall-pixels": wall.display.width_px * wall.display.height_px / 1e6,
        "wall-elements": healey.marks_that_fit(wall.display.width_px, wall.display.height_px, 12),
        "wall-hue": math.ceil(healey.floors()["hue"].on_screen_px(wall.device_px_per_deg)),
        "phone-mark": value("healey.phone_mark_px") / viewing_for("healey-phone").device_px_per_deg,
        "smallest-angle": 12 / viewing_for("healey-monitor", Length(86.5, "in").to("cm")).device_px_per_deg,
    }


def _others() -> dict[str, Any]:
    levels, gamma = int(value("berg.levels")), value("stone.gamma")
    alpha = value("grid-strength.safe_alpha")
    return {
        "angles-3": len(np.unique(line_sprites(3, 1), axis=0)),
        "angles-4": len(np.unique(line_sprites(4, 1), axis=0)),
        "pixels-per-value": gfeller.cell_px_for(5) ** 2,
        "size-step": 100 * (value("berg.size_at_70") - value("berg.size_at_50")),
        "orientation-span": np.ptp(berg.angles_deg(levels, 1)),
        "orientation-wrap": np.ptp(berg.angles_deg(levels, 3)),
        "guessing": berg.guessing_error(levels),
        "line-width": 60 / viewing_for("stone-monitor").device_px_per_deg,
        "text-michelson": light.michelson(value("text-legible.min_ratio"), 1),
        "any-background": round(np.ptp([stone.michelson(alpha, gamma, 0, gray) for gray in (0.3, 0.6, 1)]), 9),
    }
