"""Images to PNG bytes."""

import io

import numpy as np
from PIL import Image

from perceptdocs.models.arrays import Bytes


def png(image: Image.Image | Bytes, compress_level: int = 6) -> bytes:
    buffer = io.BytesIO()
    picture = Image.fromarray(image) if isinstance(image, np.ndarray) else image
    picture.save(buffer, "PNG", compress_level=compress_level)
    return buffer.getvalue()
