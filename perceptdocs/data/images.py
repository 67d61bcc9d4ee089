"""Pictures to and from bytes."""

import io
import re
import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, ImageSequence

from perceptdocs.data.catalog import design
from perceptdocs.data.png_file import png_file
from perceptdocs.data.signatures import PICTURES, picture_format
from perceptdocs.errors import InputError
from perceptdocs.notes import note

MAX_PIXELS = design("pictures")["most_megapixels"] * 10**6
_HEADER_BYTES = 8192
_MOST_TIFF_FRAMES = 10_000
_SUBFILE_TYPE, _BITS_PER_SAMPLE, _PHOTOMETRIC = 254, 258, 262  # tags of TIFF 6.0
_IS_THUMBNAIL_OR_MASK, _WHITE_IS_ZERO = 0b101, 0  # their values
_LOSSY_TIFF_COMPRESSIONS = ("jpeg", "tiff_jpeg", "webp")
_AVIF_IN_RGB = re.compile(rb"(?s)colrnclx....\0\0")  # the identity matrix, which encoders use to be lossless


class DecodedImage(NamedTuple):
    image: Image.Image
    """Upright, eight-bit sRGB with alpha."""
    dpi: float
    is_lossy: bool
    page_count: int


def png(image: Image.Image | NDArray[np.uint8]) -> bytes:
    buffer = io.BytesIO()
    picture = Image.fromarray(image) if isinstance(image, np.ndarray) else image
    picture.save(buffer, "PNG")
    return buffer.getvalue()


def tiled_png(image: Image.Image) -> bytes:
    """The PNG of an RGB image of repeated tiles. Pillow would spend most of its time on useless row filters."""

    rows = np.zeros((image.height, 1 + 3 * image.width), dtype=np.uint8)  # each starts with filter 0
    rows[:, 1:] = np.asarray(image).reshape(image.height, -1)
    return png_file(rows, effort=1)


def decode_image(content: bytes, page: int = 1) -> DecodedImage:
    """A picture, or one page of a TIFF. The caller's error names the file."""
    if not (name := picture_format(content)):
        raise InputError(f"is not a picture in any of these formats: {', '.join(known.name for known in PICTURES)}")
    too_large = f"has more than the limit of {MAX_PIXELS:,} pixels"
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(content), formats=[name])
            frames = _tiff_pages(opened) if name == "TIFF" else [0]
            opened.seek(frames[page - 1])
            if opened.width * opened.height > MAX_PIXELS:
                raise InputError(too_large)
            if name not in ("TIFF", "JPEG") and getattr(opened, "is_animated", False):
                note("The picture is an animation, and only its first frame was read.")
            image = _in_eight_bits(ImageOps.exif_transpose(opened), dict(getattr(opened, "tag_v2", {})))
        dpi, is_lossy = float(opened.info.get("dpi", (0, 0))[0]), _is_lossy(name, content[:_HEADER_BYTES], opened)
        return DecodedImage(_in_srgb(image, opened.info.get("icc_profile")), dpi, is_lossy, len(frames))
    except (InputError, MemoryError):
        raise
    except Image.DecompressionBombError as error:
        raise InputError(too_large) from error
    except Exception as error:  # each of Pillow's decoders has its own ways to refuse a file
        raise InputError(
            f"is not a whole {name} picture, or is a rare kind of one; export it again as a PNG"
        ) from error


def _tiff_pages(tiff: Image.Image) -> list[int]:
    """The indices of the frames that are pages."""
    frames = zip(range(_MOST_TIFF_FRAMES), ImageSequence.Iterator(tiff), strict=False)
    return [index for index, frame in frames if not frame.getexif().get(_SUBFILE_TYPE, 0) & _IS_THUMBNAIL_OR_MASK] or [
        0
    ]


def _is_lossy(name: str, header: bytes, image: Image.Image) -> bool:
    if name == "TIFF":
        return image.info.get("compression") in _LOSSY_TIFF_COMPRESSIONS
    if name == "WebP":
        return b"VP8L" not in header
    return name == "JPEG" or (name == "AVIF" and not _AVIF_IN_RGB.search(header))


def _in_eight_bits(image: Image.Image, tiff_tags: dict[int, Any]) -> Image.Image:
    """Deep grey, scaled. Pillow would clip it."""
    if not image.mode.startswith(("I", "F")):
        return image
    levels = np.asarray(image)
    white = 1.0 if image.mode == "F" else 2 ** tiff_tags.get(_BITS_PER_SAMPLE, [16])[0] - 1
    if not (levels.min() >= 0 and levels.max() <= white):
        raise InputError("is a TIFF of measurements, whose greys depend on the viewer; export the chart as a PNG")
    gray = np.rint(levels * (255 / white))
    gray = 255 - gray if tiff_tags.get(_PHOTOMETRIC) == _WHITE_IS_ZERO else gray
    alpha = np.where(levels == image.info.get("transparency", -1), 0, 255)
    return Image.fromarray(np.dstack([gray, alpha]).astype(np.uint8))


def _in_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    """The image in sRGB with alpha. Screenshots from wide-gamut displays carry a profile, as do pictures for print."""
    plain = image.convert("RGBA")
    if image.mode == "CMYK" and not profile:
        note("The picture is in CMYK and has no colour profile, so its printed colours can only be estimated.")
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
