"""LibreOffice draws a gradient as many bands or rings, each in one colour, which would pass for data."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from perceptdocs.checker.model.drawing import Shape, Texture
from perceptdocs.checker.model.geometry import around, corners_of, grown, holds, overlap, touches
from perceptdocs.checker.readers.pdf.painter import Drawn

_FEWEST_BANDS = 4  # fewer shapes of like colours may be bars
_LARGEST_STEP = 0.07  # in each channel, from one band to the next: the series of a chart differ by more
_SEAM_PX = 1  # rounding leaves no wider a gap between bands


def with_bands_joined(found: Sequence[Drawn]) -> Iterator[Drawn]:
    run: list[Drawn] = []
    for drawn in found:
        if run and not _is_next_band(run[-1], drawn):
            yield from _as_gradient(run)
            run = []
        run.append(drawn)
    yield from _as_gradient(run)


def _is_next_band(last: Drawn, drawn: Drawn) -> bool:
    ours, theirs = last.item, drawn.item
    if not (isinstance(ours, Shape) and isinstance(theirs, Shape)) or ours.stroke or theirs.stroke:
        return False
    if not (ours.fill and theirs.fill) or isinstance(ours.fill, Texture) or isinstance(theirs.fill, Texture):
        return False
    is_like = max(abs(first - second) for first, second in zip(ours.fill, theirs.fill, strict=True)) < _LARGEST_STEP
    return (
        is_like
        and (ours.clip, last.clips) == (theirs.clip, drawn.clips)
        and touches(grown(ours.box, _SEAM_PX), theirs.box)
    )


def _as_gradient(run: list[Drawn]) -> list[Drawn]:
    """One shape for all the bands, if they change colour and fill their clip, which is the shape's outline."""
    if len(run) < _FEWEST_BANDS or len({drawn.item.fill for drawn in run}) < _FEWEST_BANDS:
        return run
    first, whole = run[0], around([drawn.item.box for drawn in run])
    assert isinstance(first.item, Shape)
    if not holds(grown(whole, _SEAM_PX), first.item.clip):
        return run
    box, colors = overlap(whole, first.item.clip), (first.item.fill, run[len(run) // 2].item.fill, run[-1].item.fill)
    outline = first.clips[-1] if first.clips else ((corners_of(box), True),)
    shape = replace(
        first.item, box=box, fill=Texture("gradient", str(colors)), outline=outline, offset=(0, 0), turn_deg=0
    )
    return [Drawn(shape, [number for drawn in run for number in drawn.objects], first.clips)]
