"""Cuts a dashboard's drawing into its charts, each of which is shown as large as it was within the whole."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from perceptdocs.checker.model.drawing import Drawing
from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.model.sizing import Bitmap
from perceptdocs.models.arrays import Bytes


def cut_out(drawing: Drawing, rgba: Bytes, shares: Box) -> Drawing:
    """The part of a drawing, whose picture is `rgba`, that lies between these shares of its sides."""
    (height, width), (rows, columns) = rgba.shape[:2], window_of(rgba, shares)
    shares = (columns.start / width, rows.start / height, columns.stop / width, rows.stop / height)
    across, down, sizing = shares[2] - shares[0], shares[3] - shares[1], drawing.sizing

    def surroundings() -> tuple[Bytes, Box]:
        page, (left, top, right, bottom) = drawing.surroundings() if drawing.surroundings else (rgba, (0, 0, 1, 1))
        xs, ys = np.interp(shares[::2], (0, 1), (left, right)), np.interp(shares[1::2], (0, 1), (top, bottom))
        return page, (float(xs[0]), float(ys[0]), float(xs[1]), float(ys[1]))

    return replace(
        drawing,
        width=drawing.width * across,
        height=drawing.height * down,
        picture=lambda: rgba[rows, columns],
        sizing=replace(sizing, share_of_file=sizing.share_of_file * across) if isinstance(sizing, Bitmap) else sizing,
        surroundings=surroundings,
        notes=[*drawing.notes],
    )


def without(picture: Bytes, parts: Iterable[Box]) -> Bytes:
    """A picture with these parts, given as shares of its sides, painted in the usual colour of their rims."""
    rest = picture.copy()
    for shares in parts:
        part = rest[window_of(rest, shares)]
        part[:] = np.median(np.concatenate([part[0], part[-1], part[:, 0], part[:, -1]]), axis=0)
    return rest


def window_of(picture: Bytes, shares: Box) -> tuple[slice, slice]:
    left, top, right, bottom = np.rint(np.clip(shares, 0, 1) * np.tile(picture.shape[1::-1], 2)).astype(int).tolist()
    return slice(top, bottom), slice(left, right)
