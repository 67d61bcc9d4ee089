"""Rotated-line heatmaps as images: make the raster, resample, normalise, draw."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw, ImageFont

from perceptdocs.data.catalog import ordered_schemes
from perceptdocs.data.images import flatten
from perceptdocs.errors import InputError
from perceptdocs.figures.key import key_of
from perceptdocs.models import color, gfeller
from perceptdocs.models.arrays import Bytes, Floats

LEVELS = 91  # one per degree
SMOOTH_FROM_PX = 8  # smaller cells get the paper's sharp corner lines, which antialiasing would smear
SEVERAL_LINES_FROM_PX = 28
LINE_WIDTH_SHARE = 1 / 8
THINNEST_LINE_PX = 1.25
LINE_LENGTH_SHARE = 0.85
BASE_TINT = 0.6
MISSING_COLOR = "#cccccc"
MAX_PIXELS = 200_000_000
_SHADES = 16


def rotated_lines(
    values: ArrayLike,
    *,
    cell_px: int = 12,
    shape: tuple[int, int] | None = None,
    value_range: tuple[float, float] | None = None,
    scheme: str | Sequence[str] = "viridis",
    colors: bool = True,
    lines: bool = True,
    lines_per_cell: int | None = None,
    base_image: Image.Image | None = None,
    legend: bool = False,
) -> Image.Image:
    """Draw a 2-D array as cells whose colour and line angle both show the value.

    The lowest value lies flat and the highest stands upright. `shape` is the raster in rows and
    columns, onto which the values are resampled. `scheme` is a name or a list of CSS colours.
    NaN, None and masked cells are chequered, with no line. A base image shows through the colours.
    """
    grid = as_grid(values)
    if cell_px != int(cell_px) or not (3 if lines else 1) <= cell_px <= 256:
        raise InputError(f"cell_px is {cell_px}; it must be a whole number up to 256, and a line needs 3")
    rows, columns = shape or grid.shape
    if min(rows, columns) < 1 or rows * columns * cell_px**2 > MAX_PIXELS:
        raise InputError(f"{rows} × {columns} cells of {cell_px} px are not from 1 to {MAX_PIXELS:,} pixels")
    if lines_per_cell is not None and not 1 <= lines_per_cell <= max(1, cell_px // 4):
        raise InputError(f"{lines_per_cell} lines do not fit a cell of {cell_px} px")
    low, high = range_of(grid, value_range)
    normalized = gfeller.normalize(gfeller.resample(grid, rows, columns), low, high)
    count = (lines_per_cell or (3 if cell_px >= SEVERAL_LINES_FROM_PX else 1)) if lines else 0
    fills = ramp(scheme) if colors else np.ones((LEVELS, 3))
    coverage = line_sprites(int(cell_px), count)
    tiles = _tiles(fills, coverage)
    levels = to_levels(normalized)
    if base_image is None:
        image = Image.fromarray(_lay_out(tiles, levels))
    else:
        image = _over_base(base_image, levels, fills, coverage, BASE_TINT if colors else 1 - BASE_TINT)
    return _with_legend(image, fills, lines, low, high) if legend else image


def as_grid(values: ArrayLike) -> Floats:
    try:
        grid: Floats = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"the values must be a rectangle of numbers: {error}") from error
    if grid.ndim != 2 or not grid.size:
        raise InputError(f"the values have shape {grid.shape}; a heatmap needs rows and columns")
    return np.where(np.isfinite(grid), grid, np.nan)


def range_of(grid: Floats, value_range: tuple[float, float] | None) -> tuple[float, float]:
    if value_range is None:
        if np.isnan(grid).all():
            raise InputError("every value is missing")
        return float(np.nanmin(grid)), float(np.nanmax(grid))
    if not -math.inf < value_range[0] < value_range[1] < math.inf:
        raise InputError(f"the value range {value_range[0]:g} to {value_range[1]:g} must run from low to high")
    return value_range


def to_levels(normalized: Floats) -> Bytes:
    """Each value's index into the tiles; the one after the last level stands for a missing value."""
    return np.where(np.isnan(normalized), LEVELS, np.rint(normalized * (LEVELS - 1))).astype(np.uint8)


def scheme_colors(scheme: str | Sequence[str]) -> list[str]:
    if not isinstance(scheme, str):
        if len(scheme) < 2:
            raise InputError("a colour scheme needs at least two colours")
        return [color.to_hex(color.parse(stop)) for stop in scheme]
    if scheme not in (ramps := ordered_schemes()):
        raise InputError(f"unknown colour scheme {scheme!r}; choose from {', '.join(ramps)}")
    return list(ramps[scheme])


def ramp(scheme: str | Sequence[str]) -> Floats:
    stops = np.array([color.parse(stop) for stop in scheme_colors(scheme)])
    positions = np.linspace(0, len(stops) - 1, LEVELS)
    return np.column_stack([np.interp(positions, np.arange(len(stops)), channel) for channel in stops.T])


@lru_cache(maxsize=16)
def line_sprites(cell_px: int, count: int) -> Floats:
    """How much of each pixel the lines cover, for every level."""
    angles = gfeller.angle_deg(np.linspace(0, 1, LEVELS))
    if count == 0:
        return np.zeros((LEVELS, cell_px, cell_px))
    if cell_px < SMOOTH_FROM_PX:
        return np.array([gfeller.corner_raster(cell_px, angle) for angle in angles], dtype=float)
    turn = np.radians(angles)[:, None, None]
    x = np.arange(cell_px) - (cell_px - 1) / 2
    up = -x[:, None]
    along, across = x * np.cos(turn) + up * np.sin(turn), up * np.cos(turn) - x * np.sin(turn)
    radius = cell_px * LINE_LENGTH_SHARE / 2
    width = max(THINNEST_LINE_PX, cell_px * LINE_WIDTH_SHARE / math.sqrt(count))
    coverage = np.zeros_like(along)
    for offset in (np.arange(count) - (count - 1) / 2) * 2 * radius / (count + 0.5):
        # Each line is a chord of one circle, so that the set looks the same at every angle.
        ends = np.clip(math.sqrt(radius**2 - offset**2) + 0.5 - np.abs(along), 0, 1)
        coverage = np.maximum(coverage, ends * np.clip((width + 1) / 2 - np.abs(across - offset), 0, 1))
    return np.asarray(np.rint(coverage * _SHADES) / _SHADES)


def _tiles(fills: Floats, coverage: Floats) -> Bytes:
    inks = np.array([color.ink_for((red, green, blue)) for red, green, blue in fills])
    drawn = fills[:, None, None] + (inks - fills)[:, None, None] * coverage[..., None]
    return np.rint(np.concatenate([drawn, missing_tile(coverage.shape[1])[None]]) * 255).astype(np.uint8)


def missing_tile(cell_px: int) -> Floats:
    """The pale chequer that image editors show for nothing. It has no direction to mistake for a value."""
    second_half = np.arange(cell_px) >= cell_px / 2
    return np.repeat(
        np.where(second_half ^ second_half[:, None], color.parse(MISSING_COLOR)[0], 1.0)[..., None], 3, axis=2
    )


def _lay_out(tiles: Bytes, levels: Bytes) -> Bytes:
    rows, columns = levels.shape
    side = tiles.shape[1]
    pixels = np.empty((rows, side, columns, *tiles.shape[2:]), dtype=np.uint8)
    for y in range(side):
        pixels[:, y] = tiles[:, y].take(levels, axis=0)
    return pixels.reshape(rows * side, columns * side, *tiles.shape[3:])


def _over_base(base: Image.Image, levels: Bytes, fills: Floats, coverage: Floats, tint: float) -> Image.Image:
    side = coverage.shape[1]
    rows, columns = levels.shape
    under = flatten(base).resize((columns * side, rows * side), Image.Resampling.LANCZOS)
    plain = _lay_out(_tiles(fills, np.zeros_like(coverage)), levels)
    tinted = Image.blend(under, Image.fromarray(plain), tint)
    # The ink is chosen against each cell as it now looks, base image included.
    cell_light = color.LINEAR_FROM_BYTE[np.asarray(tinted.reduce(side))] @ color.LUMINANCE_WEIGHTS
    inks = Image.fromarray(np.where(cell_light < color.INK_SWITCH_LUMINANCE, 255, 0).astype(np.uint8))
    sprites = np.rint(np.concatenate([coverage, np.zeros((1, side, side))]) * 255).astype(np.uint8)
    ink_layer = inks.resize(tinted.size, Image.Resampling.NEAREST).convert("RGB")
    return Image.composite(ink_layer, tinted, Image.fromarray(_lay_out(sprites, levels)))


def _with_legend(image: Image.Image, fills: Floats, lines: bool, low: float, high: float) -> Image.Image:
    numbers, labels = key_of(low, high)
    shares = ((numbers - low) / (high - low)).clip(0, 1) if high > low else np.array([0.5])
    side = max(24, image.width // 16)
    font = ImageFont.load_default(side * 0.65)
    step = max(image.width // len(shares), math.ceil(max(map(font.getlength, labels))) + side // 2)
    framed = Image.new("RGB", (max(image.width, step * len(shares)), image.height + side * 5 // 2), "white")
    framed.paste(image)
    tiles, top = _tiles(fills, line_sprites(side, int(lines))), image.height + side // 3
    for index, (level, label) in enumerate(zip(to_levels(shares), labels, strict=True)):
        middle = step * index + step // 2
        framed.paste(Image.fromarray(tiles[level]), (middle - side // 2, top))
        ImageDraw.Draw(framed).text((middle, top + side * 1.1), label, "black", font, anchor="ma")
    return framed
