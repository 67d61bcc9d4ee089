"""Puts a Vega spec's data inside it, so that the renderer itself never reads or fetches anything."""

import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlsplit

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.source import ReadOptions
from perceptdocs.data.files import MAX_FILE_BYTES, read_bytes
from perceptdocs.data.text import decode
from perceptdocs.errors import InputError

_REMOTE = re.compile(r"(https?:)?//", re.IGNORECASE)
_DEFAULT_SAMPLE = 1000  # rows, in Vega
_GOLDEN_RATIO = 0.6180339887  # the fractions of its multiples spread most evenly


def scopes(spec: Spec) -> Iterator[Spec]:
    """The spec, and every mark in it at any depth."""
    yield spec
    for mark in spec.get("marks", []):
        yield from scopes(mark)


def seal(spec: Spec, folder: Path, options: ReadOptions) -> list[Path]:
    """Inlines the spec's data and drops its linked images. Returns the files that were read."""
    files = []
    for scope in scopes(spec):
        for data in scope.get("data", []):
            if "url" in data:
                url = data.pop("url")
                data["values"] = text = read_url(url, folder, options)
                files += [local_path(url, folder, options)] if is_local(url) else []
                is_json = data.setdefault("format", {}).setdefault("type", "json").endswith("json")
                if is_json and text.lstrip()[:1] + text.rstrip()[-1:] not in ("[]", "{}"):
                    raise InputError(f"the data {url} is not complete JSON")
        # The renderer's own guard does not cover images.
        for encoding in scope.get("encode", {}).values():
            if not str(encoding.get("url", "")).startswith("{'value': 'data:image/png"):
                encoding.pop("url", None)
    for defaults in ("image", "mark"):
        spec.get("config", {}).get(defaults, {}).pop("url", None)
    for style in spec.get("config", {}).get("style", {}).values():
        style.pop("url", None)
    return files


def settle_samples(spec: Spec) -> None:
    """An even spread of the rows stands in for a random sample, which would differ with each drawing."""
    for data in (data for scope in scopes(spec) for data in scope.get("data", []) if data.get("transform")):
        data["transform"] = [part for step in data["transform"] for part in _settled(step)]


def _settled(transform: Spec) -> list[Spec]:
    if transform.get("type") != "sample":
        return [transform]
    size = transform.get("size", _DEFAULT_SAMPLE)
    numbering = {"type": "window", "ops": ["row_number"], "as": ["perceptdocs_row"]}
    return [
        numbering,
        {"type": "formula", "expr": f"datum.perceptdocs_row * {_GOLDEN_RATIO} % 1", "as": "perceptdocs_lot"},
        numbering | {"sort": {"field": "perceptdocs_lot"}},
        {"type": "filter", "expr": f"datum.perceptdocs_row <= ({size['signal'] if isinstance(size, dict) else size})"},
    ]


def is_local(url: str) -> bool:
    return not _REMOTE.match(url) and not url.lower().startswith("data:")


def local_path(url: str, folder: Path, options: ReadOptions) -> Path:
    if url.lower().startswith("file:"):
        from urllib.request import url2pathname

        url = url2pathname(urlsplit(url).path)
    path = (folder / url).resolve()
    if not any(path.is_relative_to(root.resolve()) for root in (folder, options.working_folder)):
        raise InputError(f"the data {url} lies outside both the spec's folder and the working folder")
    return path


def read_url(url: object, folder: Path, options: ReadOptions) -> str:
    if not isinstance(url, str):
        raise InputError("a data URL is computed while the chart runs; give a fixed URL or inline values")
    if is_local(url):
        path = local_path(url, folder, options)
        if not path.is_file():
            raise InputError(f"the data file {url} was not found at {path}")
        return decode(read_bytes(path), url)
    if _REMOTE.match(url) and not options.allow_remote:
        raise InputError(f"the data {url} is remote; pass --allow-remote to fetch it")
    from http.client import HTTPException  # these two are slow to import
    from urllib.request import urlopen

    try:
        with urlopen(f"https:{url}" if url.startswith("//") else url, timeout=options.timeout_s) as reply:
            content = reply.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError, HTTPException) as error:
        raise InputError(f"the data {url[:200]} could not be fetched: {error}") from error
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"the data {url[:200]} is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    return decode(content, url[:200])
