"""Pictures to and from bytes."""

import io
import struct
import warnings
import zlib

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

from perceptdocs.data.catalog import design
from perceptdocs.errors import InputError

MAX_PIXELS = design("pictures")["most_megapixels"] * 10**6


def png(image: Image.Image | NDArray[np.uint8]) -> bytes:
    buffer = io.BytesIO()
    picture = Image.fromarray(image) if isinstance(image, np.ndarray) else image
    picture.save(buffer, "PNG")
    return buffer.getvalue()


def tiled_png(image: Image.Image) -> bytes:
    """For an RGB image of repeated tiles. Pillow spends most of its time on row filters that gain nothing here."""

    def chunk(kind: bytes, content: bytes) -> bytes:
        return (
            struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(content, zlib.crc32(kind)))
        )

    rows = np.zeros((image.height, 1 + 3 * image.width), dtype=np.uint8)  # each starts with filter 0
    rows[:, 1:] = np.asarray(image).reshape(image.height, -1)
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", *image.size, 8, 2, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows.data, 1)) + chunk(b"IEND", b"")


def open_image(content: bytes) -> Image.Image:
    """A PNG, JPEG or WebP as upright, eight-bit sRGB with alpha. The caller's error names the file."""
    too_large = f"has more than the limit of {MAX_PIXELS:,} pixels"
    try:
        with warnings.catch_warnings(action="ignore"):
            image: Image.Image = Image.open(io.BytesIO(content), formats=["PNG", "JPEG", "WEBP"])
            if image.width * image.height > MAX_PIXELS:
                raise InputError(too_large)
            image = ImageOps.exif_transpose(image)
        notes = image.info
        if image.mode.startswith("I"):  # Pillow would clip sixteen-bit grey instead of scaling it
            levels = np.asarray(image)
            alpha = np.where(levels == notes.get("transparency", -1), 0, 255)
            image = Image.fromarray(np.dstack([np.rint(levels / 257), alpha]).astype(np.uint8))
        image = _in_srgb(image, notes.get("icc_profile"))
        image.info = notes
        return image
    except InputError:
        raise
    except Image.DecompressionBombError as error:
        raise InputError(too_large) from error
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError("is not a whole PNG, JPEG or WebP picture") from error


def _in_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    """Screenshots from wide-gamut displays carry a profile, and so do pictures for print."""
    plain = image.convert("RGBA")
    if not profile:
        return plain
    from PIL import ImageCms

    mode = "CMYK" if image.mode == "CMYK" else "L" if image.mode in ("1", "L", "LA") else "RGB"
    try:
        given = image if mode == "CMYK" else plain.convert(mode)
        exact = ImageCms.profileToProfile(given, io.BytesIO(profile), ImageCms.createProfile("sRGB"), outputMode="RGB")
    except ImageCms.PyCMSError:  # viewers ignore a broken profile too
        return plain
    assert exact
    exact.putalpha(plain.getchannel("A"))
    return exact


def flatten(image: Image.Image, background: str = "#ffffff") -> Image.Image:
    if image.mode == "RGBA" and image.getchannel("A").getextrema()[0] == 255:
        return image.convert("RGB")
    return Image.alpha_composite(Image.new("RGBA", image.size, background), image.convert("RGBA")).convert("RGB")
