"""The home page's chart as the back row sees it, before and after."""

import io

import numpy as np
import vl_convert
from PIL import Image

from perceptdocs.data.displays import Display
from perceptdocs.data.export import json_text
from perceptdocs.figures.charts import hero
from perceptdocs.models.preview import preview
from perceptdocs.rules.limits import limits_for
from perceptdocs.rules.reach import label_reach
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.drawing import webp


def make(displays: dict[str, Display]) -> ChapterOutput:
    viewing, zoom = viewing_for(displays[hero.DISPLAY]), hero.PICTURE_PX[0] / hero.SHOWN_CSS_PX[0]
    styles = {"before": hero.USUAL, "after": hero.advised(limits_for(viewing))}
    output = ChapterOutput(
        {"charts/hero.vl.json": json_text(hero.spec(hero.USUAL), indent=None).encode()},
        {"display": hero.DISPLAY, "size": hero.PICTURE_PX, "reach": label_reach(viewing, hero.USUAL["font"]), **styles},
    )
    for name, style in styles.items():
        drawn = vl_convert.vegalite_to_png(hero.spec(style), scale=zoom, allowed_base_urls=[])
        pixels = np.asarray(Image.open(io.BytesIO(drawn)).convert("RGB"))
        seen = preview(pixels, viewing.css_px_per_deg * zoom, viewing.age, viewing.display).rgb
        output.files[f"images/hero-{name}.webp"] = webp(Image.fromarray(seen), quality=80)
    return output
