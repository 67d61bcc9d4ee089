"""The drawing of a made-up format, which renders each item as its box."""

import numpy as np
from PIL import Image, ImageDraw

from perceptdocs.checker.model.drawing import Drawing
from perceptdocs.checker.model.geometry import shifted


def drawing_of(items):
    def render(indices, patches, frame, zoom):
        x, y, right, bottom = frame
        image = Image.new("RGBA", (round((right - x) * zoom), round((bottom - y) * zoom)))
        for index, item in enumerate(items):
            layer = Image.new("RGBA", image.size)
            for box, paint in [(item.box, item.fill)] * (index in indices) + [*patches.get(index, ())]:
                left, top, right, bottom = (round(edge * zoom) for edge in shifted(box, -x, -y))
                ImageDraw.Draw(layer).rectangle((left, top, right - 1, bottom - 1), tuple(int(255 * p) for p in paint))
            image.alpha_composite(layer)
        return np.asarray(image)

    return Drawing(400, 300, lambda: render(range(len(items)), {}, (0, 0, 400, 300), 1), render, items)
