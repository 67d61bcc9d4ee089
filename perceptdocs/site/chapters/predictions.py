"""Does it predict people? The models beside outside data."""

import math
from typing import Any

import numpy as np

from perceptdocs.data.catalog import table, value
from perceptdocs.data.displays import DEFAULT_DISPLAY, Display, presets
from perceptdocs.figures.charts.predictions import predicted_against_measured, reach_by_size
from perceptdocs.models import acuity, detection, shao, threshold_studies
from perceptdocs.models.threshold_studies import Stimulus
from perceptdocs.rules.limit_types import Reach
from perceptdocs.rules.limits import limits_for
from perceptdocs.rules.reach import reach_of
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.drawing import add_charts


def make(displays: dict[str, Display]) -> ChapterOutput:
    stimuli = threshold_studies.stimuli()
    darkest = min(stimulus.background_cd_m2 for stimulus in stimuli)
    # The darkest background is dimmer than any display's black with its glare, so it stands apart.
    groups: dict[tuple[str, bool], list[Stimulus]] = {}
    for stimulus in stimuli:
        groups.setdefault((stimulus.study, stimulus.background_cd_m2 == darkest), []).append(stimulus)
    output = ChapterOutput()
    output.facts = {
        "fits": [_fit(groups[key]) for key in sorted(groups, key=lambda key: key[1])],
        "laxest": _described(max(stimuli, key=_ratio)),
        "strictest": _described(min(stimuli, key=_ratio)),
        "own_gratings": _own_gratings(),
        "people": [row["people"] for row in table("acuity")],
        "label_reach": _label_reach(),
        "dichromacies": table("dichromacy_shares"),
        "reading": [_reading(row["age"], row["log_mar"]) for row in table("critical_print_size")],
    }
    add_charts(output, displays, predicted_against_measured(stimuli), reach_by_size())
    return output


def _label_reach() -> dict[str, Reach]:
    """Who reads the label that we advise by default, by angle."""
    viewing, count = viewing_for(presets()[DEFAULT_DISPLAY]), len(acuity.measured().ages)
    font_deg = limits_for(viewing)["text"]["font_css_px"] / viewing.css_px_per_deg
    return {"all": reach_of(font_deg, range(count)), "oldest": reach_of(font_deg, range(count - 1, count))}


def _ratio(stimulus: Stimulus) -> float:
    return stimulus.measured / stimulus.predicted


def _described(stimulus: Stimulus) -> dict[str, Any]:
    return stimulus._asdict() | {"ratio": _ratio(stimulus)}


def _fit(group: list[Stimulus]) -> dict[str, Any]:
    errors = np.log10([_ratio(stimulus) for stimulus in group])
    return {
        "study": group[0].study,
        "lights": sorted({stimulus.background_cd_m2 for stimulus in group}),
        "count": len(group),
        "rms": float(errors.std()),
        "mean_ratio": float(10 ** errors.mean()),
        "laxest": float(10 ** errors.max()),
    }


def _own_gratings() -> float:
    """The multiple that we give a large grating at the very contrast where the table has its threshold."""
    age, frequency, px_per_deg = shao.measured().ages[0], value("detail-visible.coarse_below_cpd"), 64
    stripes = np.tile(np.sin(2 * np.pi * frequency * np.arange(256) / px_per_deg), (256, 1))
    at_threshold = stripes / shao.sensitivity(age, frequency)
    return detection.pattern_multiple(at_threshold, px_per_deg, age, value("shao.luminance_cd_m2"))


def _reading(age: float, log_mar: float) -> dict[str, Any]:
    """A study's critical print size beside our label. At 0 logMAR, the x-height is the letter acuity."""
    viewing = viewing_for(presets()[DEFAULT_DISPLAY], age=age)
    zero_px = (
        value("text-legible.letter_acuity_arcmin") / 60 * viewing.css_px_per_deg / value("text-legible.x_height_em")
    )
    # By angle alone: on this screen a young reader's label is held up by its pixels.
    ours_px = limits_for(viewing)["text"]["min_font_css_px"] * value("text-legible.size_margin")
    theirs = {"log_mar": log_mar, "px": zero_px * 10**log_mar}
    return {"age": age, "theirs": theirs, "ours": {"log_mar": math.log10(ours_px / zero_px), "px": ours_px}}
