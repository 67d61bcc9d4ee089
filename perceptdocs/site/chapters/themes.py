"""Themes for every display, and charts drawn with them."""

import vl_convert

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import DEFAULT_DISPLAY, Display
from perceptdocs.data.export import json_text
from perceptdocs.figures.charts.example_data import SOURCES, electricity
from perceptdocs.models import color
from perceptdocs.rules.canvas import canvas_for
from perceptdocs.rules.themes import FORMATS, Design, design_for, file_stem, ggplot2, theme_file, vega_lite
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.deck_pattern import deck_pattern
from perceptdocs.site.jobs import JOBS

BACKGROUNDS = {"light": "#ffffff", "dark": "#1e1e1e"}
_ROOM_CM = 200  # a deck is slow to make, so only rooms and the default display get a ready one
_ENDINGS = {target: ending for target, (_, ending) in FORMATS.items()}


def make(displays: dict[str, Display]) -> ChapterOutput:
    stems: dict[str, str] = {}
    output = ChapterOutput(facts={"stems": stems, "backgrounds": BACKGROUNDS, "endings": _ENDINGS})
    for key, display in displays.items():
        stem = file_stem(key)
        stems[key] = f"{stem}-{len(stems)}" if stem in stems.values() else stem
        has_deck = key == DEFAULT_DISPLAY or (display.distance_cm >= _ROOM_CM and not display.paper)
        for shade, background in BACKGROUNDS.items():
            design = design_for(viewing_for(display), color.parse(background))
            output.files |= _files(f"themes/{stems[key]}-{shade}", design, has_deck)
            if key == DEFAULT_DISPLAY:
                output.files[f"images/theme-{shade}.svg"] = vl_convert.vegalite_to_svg(
                    _sample() | vega_lite(design)
                ).encode()
    for key, job in JOBS.items():
        viewing = viewing_for(displays[job.display])
        design = design_for(viewing, color.WHITE, canvas_for(viewing, job.canvas))
        output.files |= _files(f"themes/for/{key}", design, not viewing.display.paper)
    usual = design_for(viewing_for(displays[DEFAULT_DISPLAY]), color.WHITE)
    output.facts["usual"] = {target: theme_file(target, usual) for target in FORMATS if target != "powerpoint"}
    patterns: dict[str, object] = {
        "ggplot2": ggplot2.SCRIPT.template,
        "deck": deck_pattern(usual, value("setup.slide_width_pt")),
        "sample": _sample(),
    }
    output.files["js/themes/patterns.json"] = json_text(patterns, indent=None).encode()
    return output


def _files(stem: str, design: Design, has_deck: bool) -> dict[str, bytes]:
    made = {target: theme_file(target, design) for target in FORMATS if target != "powerpoint" or has_deck}
    return {f"{stem}.{_ENDINGS[key]}": file.encode() if isinstance(file, str) else file for key, file in made.items()}


def _sample() -> dict[str, object]:
    """The chart that each theme is shown on, with no style of its own."""
    return {
        "title": "Iowa’s electricity",
        "data": {"values": [row for row in electricity() if row["Year"] % 4 == 1]},
        "mark": {"type": "line", "point": True},
        "encoding": {
            "x": {
                "field": "Year",
                "type": "quantitative",
                "title": None,
                "axis": {"format": "d", "values": [2001, 2009, 2017]},
                "scale": {"domain": [2000, 2018], "nice": False},
            },
            "y": {"field": "TWh", "type": "quantitative"},
            "color": {"field": "Source", "type": "nominal", "title": None, "sort": list(SOURCES)},
        },
    }
