"""Themes for every display, and charts drawn with them."""

from typing import Any

import vl_convert

from perceptdocs.data.displays import DEFAULT_DISPLAY, Display
from perceptdocs.figures.charts.examples import series
from perceptdocs.models import color
from perceptdocs.rules.themes import FORMATS, design_for, file_stem, theme_file, vega_lite
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.part import Part

BACKGROUNDS = {"light": "#ffffff", "dark": "#1e1e1e"}
_ROOM_CM = 200  # a deck is slow to make, so only rooms and the default display get one


def make(displays: dict[str, Display]) -> Part:
    stems: dict[str, str] = {}
    rooms = [key for key, display in displays.items() if display.distance_cm >= _ROOM_CM and not display.paper]
    decks, endings = [DEFAULT_DISPLAY, *rooms], {target: ending for target, (_, ending) in FORMATS.items()}
    part = Part(facts={"stems": stems, "backgrounds": BACKGROUNDS, "endings": endings, "decks": decks})
    for key, display in displays.items():
        stem = file_stem(key)
        stems[key] = f"{stem}-{len(stems)}" if stem in stems.values() else stem
        for shade, background in BACKGROUNDS.items():
            design = design_for(viewing_for(display), color.parse(background))
            for target, ending in endings.items():
                if target != "powerpoint" or key in decks:
                    made = theme_file(target, design)
                    part.files[f"themes/{stems[key]}-{shade}.{ending}"] = (
                        made.encode() if isinstance(made, str) else made
                    )
            if key == DEFAULT_DISPLAY:
                axes = {
                    axis: {"field": name, "type": "quantitative"} for axis, name in (("x", "Week"), ("y", "Orders"))
                }
                chart: dict[str, Any] = {
                    "title": "Orders by week",
                    "data": {"values": series(2)},
                    "mark": {"type": "line", "point": True},
                }
                chart |= {"encoding": axes | {"color": {"field": "Shop"}}, "width": 320, "height": 280}
                chart |= {"autosize": {"type": "fit", "contains": "padding"}} | vega_lite(design)
                part.files[f"images/theme-{shade}.svg"] = vl_convert.vegalite_to_svg(chart).encode()
    return part
