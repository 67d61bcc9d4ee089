"""Seeded damage to text, PDFs and pictures: mostly small, so that the reader gets far enough to trip."""

import io
import re
import struct
import zipfile
import zlib

import numpy as np
from PIL import Image


def words(text):
    return text.split()


NUMBER = re.compile(r"(?<![#\w])-?\d+\.?\d*|(?<=[A-Za-z])-?\d+\.\d+")
NUMBERS = words("""
0 -0 1 -1 0.00001 1e-320 1e-11 255 360 -9000 99999 4294967296 9e11 -9e11 1e38 1e308 1e999 nan inf ² ٣
""")
NUMBERS += ["9" * 400, "9" * 5000, ""]
SIGNS = [*"\"'()[]{}<>,;:|&%#\\/=-. \t\r\n\0é", "\ufeff", "\u2028", "\x1b[2J", "😀", "(" * 3000, " " * 20_000]


def _span(rng, text, longest=200):
    start = rng.randrange(len(text) + 1)
    return start, start + rng.randint(1, longest)


def _replaced(rng, text, pattern, choices):
    """One match, or all that are the same as it, as a wrong setting would be."""
    if not (found := list(re.finditer(pattern, text))):
        return text
    match, new = rng.choice(found), rng.choice(choices or [each[0] for each in found])
    if rng.random() < 0.3 and len(new) < 100:
        return re.sub(pattern, lambda other: new if other[0] == match[0] else other[0], text)
    return text[: match.start()] + new + text[match.end() :]


def text_mutant(rng, text, swaps=(), wildness=0.15):
    """`swaps` are patterns, each with what may stand in for it. With nothing, that is another match."""
    for _ in range(rng.choice([1, 1, 2, 3, 6])):
        if rng.random() >= wildness:
            text = _replaced(rng, text, *rng.choice([(NUMBER, NUMBERS), *swaps]))
            continue
        start, end = _span(rng, text, rng.choice([2, 200]))
        new = rng.choice(["", rng.choice(SIGNS), text[start:end] * rng.choice([2, 50]), text[slice(*_span(rng, text))]])
        text = text[:start] if rng.random() < 0.1 else text[:start] + new + text[end:]
    return text


def saved(rng, text):
    encoding = rng.choice([*["utf-8"] * 12, "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    return text.encode(encoding, errors="replace")


def byte_mutant(rng, content):
    content = bytearray(content)
    for _ in range(rng.choice([1, 2, 8])):
        at = rng.randrange(min(len(content), rng.choice([64, 400, 10**9])))
        content[at : at + 1] = rng.choice([b"\0", b"\xff", b"\x7f\xff", rng.randbytes(1)])
    return bytes(content[: rng.randrange(len(content))] if rng.random() < 0.1 else content)


def zip_mutant(rng, content, mutate):
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(packed := io.BytesIO(), "w") as target:
        chosen = rng.choice([name for name in source.namelist() if "sheet" in name or "shared" in name])
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, mutate(part.decode()).encode() if name == chosen else part)
    return packed.getvalue()


def _as_png_again(content):
    """With its checksums right, so that the damage is read."""
    whole, at = content[:8], 8
    while at + 12 <= len(content):
        (size,) = struct.unpack(">I", content[at : at + 4])
        whole += content[at : at + 8 + size] + struct.pack(">I", zlib.crc32(content[at + 4 : at + 8 + size]))
        at += 12 + size
    return whole


def _painted(rng, image):
    pixels, noise = np.array(image), np.random.default_rng(rng.randrange(2**32))
    rows, columns = (slice(*_span(rng, range(side), side), rng.choice([1, 1, 2, 7])) for side in pixels.shape[:2])
    patch = pixels[rows, columns]
    patch[:] = rng.choice([noise.integers(0, 256, patch.shape), noise.integers(0, 256, 4), 255 - patch, 0, 255])
    return Image.fromarray(pixels)


def picture_mutant(rng, image):
    for _ in range(rng.randint(0, 3)):
        (left, right), (top, bottom) = (_span(rng, range(side - 1), side) for side in image.size)
        size = [rng.choice([1, 2, 16, 17, 60, 300, 900]) for _ in "xy"]
        turned = image.rotate(rng.choice([1, 45, 90]), expand=True, fillcolor="white")
        image = rng.choice([image.crop((left, top, right, bottom)), image.resize(size), turned, _painted(rng, image)])
    kind, modes = rng.choice([*[("PNG", "RGBA RGB P 1 L LA I;16")] * 3, ("JPEG", "RGB L CMYK"), ("WEBP", "RGBA RGB")])
    exif = Image.Exif()
    exif[0x0112], exif[0x011A], exif[0x0128] = rng.randint(0, 9), rng.choice([0, 72, 300]), 2
    extras = {"dpi": (rng.choice([0, 1, 300, 9999]),) * 2, "exif": exif, "icc_profile": rng.randbytes(200)}
    mode = rng.choice(modes.split())
    image = (image.convert("L") if mode == "I;16" else image).convert(mode)
    image.save(file := io.BytesIO(), kind, **dict(rng.sample(list(extras.items()), rng.randint(0, 2))))
    if rng.random() < 0.6:
        return file.getvalue()
    return (_as_png_again if kind == "PNG" else bytes)(byte_mutant(rng, file.getvalue()))
