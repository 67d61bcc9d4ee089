"""The charts that some HTML holds in itself: Vega specs, inline SVG and embedded pictures. No script is run."""

import base64
import html
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from urllib.parse import unquote_to_bytes

from perceptdocs.checker.model.bounds import MAX_PAGES
from perceptdocs.checker.model.source import Parts, Source
from perceptdocs.errors import InputError

_SCRIPT = re.compile(r"(?is)<script\b.*?(?:</script|\Z)")
_ONLY_SPECS = "Only the page's Vega specs were checked. For its other pictures, print it to a PDF."
_LINKED = "A linked picture was left out, as links are not followed. Embed it, or check the picture's own file."
_OBJECT = re.compile(r"""(?:[=(,]|type=["']application/json["'][^<>]{0,200}>)\s*(?=\{\s*")""")
_EMBED_OPTIONS = re.compile(r"\s*(?:,|;\s*(?:var|let|const) \w+ =)\s*(?=\{)")
_PICTURE_TAG = re.compile(
    r"""(?is)<script\b.*?(?:</script|\Z)|<!--.*?(?:-->|\Z)|<(svg|/svg|img)(?=[\s/>])(?:"[^"]*"|'[^']*'|[^<>"'])*+>"""
)
_ADDRESS = re.compile(r"""(?is)\ssrc\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*))""")
_SIDE = r"""(?i)(?<![\w-]){}\s*[=:]\s*["']?(\d{{1,5}}(?:\.\d+)?)(px|pt|r?em)?(?![\w.%])"""
_CSS_PX_PER_UNIT = {"px": 1, "pt": 4 / 3, "em": 16, "rem": 16}
_LARGEST_ICON_CSS_PX = 64  # separates the logos and buttons that libraries put in their output from charts


def read_html(text: str, source: Source) -> Parts:
    """A page's specs. Its other pictures may depend on style sheets that it links to, so they are not judged."""
    if not (specs := list(specs_in(text))):
        raise InputError(
            "is an HTML page with no Vega-Lite or Vega spec in it, and its scripts are not run. "
            "Export the chart as an SVG or a PNG, or print the page to a PDF"
        )
    charts = numbered([replace(source, path=None, content=spec) for spec in specs])
    has_others = re.search(r"(?i)<(img|svg|canvas)\b", _SCRIPT.sub("", text))
    return Parts(within_limit(charts), "", [_ONLY_SPECS] if has_others else [])


def within_limit(charts: list[Source]) -> list[Source]:
    if len(charts) > MAX_PAGES:
        raise InputError(f"has more than the limit of {MAX_PAGES:,} charts")
    return charts


def numbered(charts: list[Source]) -> list[Source]:
    """The charts of one place, each with a figure number if there are several."""
    if len(charts) < 2:
        return charts
    return [replace(chart, place=chart.place._replace(figure=number)) for number, chart in enumerate(charts, 1)]


def pictures_in(markup: str, place: Source) -> Iterator[Source]:
    """Each `<svg>` and `<img>` that is more than an icon. They need not be charts, so they are optional."""
    place, opened, has_link = replace(place, is_optional=True), list[re.Match[str]](), False
    for tag in _PICTURE_TAG.finditer(markup):
        name = (tag[1] or "").lower()
        if name == "svg" and not tag[0].endswith("/>"):
            opened.append(tag)
        elif name == "/svg" and opened:
            root = opened.pop()
            if not opened and not _is_svg_icon(root[0], svg := markup[root.start() : tag.end()]):
                yield replace(place, content=svg.encode(errors="replace"))
        elif name == "img" and not opened and (found := _ADDRESS.search(tag[0])):
            rest, address = tag[0].replace(found[0], ""), html.unescape("".join(found.groups(""))).strip()
            if _is_small(rest):
                continue
            if address.lower().startswith("data:"):
                yield replace(embedded_picture(address, place), width_css_px=_side_css_px(rest, "width"))
            elif not address.startswith("attachment:"):
                has_link = True
    if has_link:
        yield replace(place, unreadable=_LINKED)


def embedded_picture(address: str, place: Source) -> Source:
    """The picture in a `data:` address."""
    header, _, data = address.partition(",")
    try:
        content = unquote_to_bytes(data)
        return replace(place, content=base64.b64decode(content + b"==") if header.endswith(";base64") else content)
    except ValueError as error:
        return replace(place, error=f"is a damaged picture: {error}")


def _side_css_px(tag: str, side: str) -> float | None:
    found = re.search(_SIDE.format(side), tag)
    return float(found[1]) * _CSS_PX_PER_UNIT[(found[2] or "px").lower()] if found else None


def _is_small(tag: str) -> bool:
    """Whether the tag states a size, and that is an icon's."""
    sides = [size for side in ("width", "height") if (size := _side_css_px(tag, side)) is not None]
    return bool(sides) and max(sides) <= _LARGEST_ICON_CSS_PX


def _is_svg_icon(tag: str, svg: str) -> bool:
    """An SVG with no size and no text is an icon that a style sheet sizes, unless its view box is a chart's."""
    if any(_side_css_px(tag, side) is not None for side in ("width", "height")):
        return _is_small(tag)
    box = re.search(r"""(?i)viewBox\s*=\s*["'](?:[\s,]*[-\d.]++){2}[\s,]+(\d{1,9})""", tag)
    return "<text" not in svg and not (box and int(box[1]) > _LARGEST_ICON_CSS_PX)


def specs_in(markup: str) -> Iterator[bytes]:
    """Each Vega or Vega-Lite spec, with the options that it is embedded with, as those may hold a theme."""
    end = 0
    while start := _OBJECT.search(markup, end):
        spec, end = _object_at(markup, start.end())
        if "schema/vega" in str(spec.get("$schema")):
            following = _EMBED_OPTIONS.match(markup, end)
            options, notes = _object_at(markup, following.end())[0] if following else {}, spec.get("usermeta", {})
            if options and "$schema" not in options and isinstance(notes, dict):
                spec["usermeta"] = notes | {"embedOptions": options | dict(notes.get("embedOptions") or {})}
            yield json.dumps(spec).encode()


def _object_at(markup: str, start: int) -> tuple[dict[str, Any], int]:
    try:
        return json.JSONDecoder().raw_decode(markup, start)
    except json.JSONDecodeError as error:
        return {}, max(error.pos, start + 1)
    except (RecursionError, ValueError):
        raise InputError("holds JSON that is nested too deeply, or has a number with thousands of digits") from None
