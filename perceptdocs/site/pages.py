"""Renders the prose with Jinja into a staging folder of plain Markdown."""

import re
import shutil
import sys
import traceback
from collections.abc import Callable
from dataclasses import asdict
from functools import reduce
from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup, escape

from perceptdocs.data import catalog
from perceptdocs.errors import InputError
from perceptdocs.rules import wording
from perceptdocs.rules.caveats import is_unmet
from perceptdocs.site import sources
from perceptdocs.site.part import Part, cached, digest, load
from perceptdocs.site.sizes import show_size

_VERSIONED = ("rules.json", "rules.schema.json", "rules.cases.json", "js/perceptdocs.js")
_MARKDOWN_PUNCTUATION = re.compile(r"[*\[\]`|\\{}]|(?<![^\W_])_")


class _Compiled(jinja2.BytecodeCache):
    """Compiling the pages takes longer than rendering them, and an edit changes one."""

    def _key(self, bucket: Bucket) -> str:
        # This file sets the options that they are compiled with.
        return digest([bucket.key, bucket.checksum, sys.version, jinja2.__version__, Path(__file__).read_bytes()])

    def load_bytecode(self, bucket: Bucket) -> None:
        if found := load(self._key(bucket)):
            bucket.bytecode_from_string(found.files["code"])

    def dump_bytecode(self, bucket: Bucket) -> None:
        cached(self._key(bucket), lambda: Part({"code": bucket.bytecode_to_string()}))


def _as_text(item: Any) -> Any:
    """Keep a value from being read as HTML or as Markdown."""
    if isinstance(item, Markup) or not isinstance(item, str):
        return item
    return Markup(_MARKDOWN_PUNCTUATION.sub(lambda match: f"&#{ord(match[0])};", escape(item)))


def _advised(limits: Any, path: str) -> Any:
    """None where there is no such value, or the limit cannot be met and its value is only a near miss."""

    def inner(record: Any, key: str) -> Any:
        return (record[int(key) :] or [None])[0] if isinstance(record, list) else record[key]

    return None if is_unmet(limits, path) else reduce(inner, path.split("."), limits)


def _live(default: str, default_limits: dict[str, Any]) -> dict[str, Callable[..., Any]]:
    def advised(path: str, display: str = default) -> Any:
        return _advised(default_limits[display], path)

    def live(path: str | float, style: str = "up", times: float = 1, display: str = default, form: str = "") -> Markup:
        """A number of the default setup, marked so that the browser can replace it with the reader's.

        With a `form` it is a size in CSS px, and follows the canvas. A fixed size may stand in place of its path.
        """
        found = advised(path, display) if isinstance(path, str) else path
        found = found if times == 1 or found is None else found * times
        is_size = form and found is not None
        text = show_size(found, style, form, default_limits[display]) if is_size else wording.show(found, style)
        recipe = f"{path} {style}" + ("" if times == 1 else f" {times!r}")
        marked = Markup(' data-form="{}"').format(form) if form else ""
        return Markup('<span data-live="{}"{}>{}</span>').format(recipe, marked, _as_text(text))

    return {"advised": advised, "live": live}


def _environment(parts: dict[str, Part]) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([sources.PROSE, sources.TEMPLATES], encoding="utf-8-sig"),
        undefined=jinja2.StrictUndefined,
        autoescape=True,
        bytecode_cache=_Compiled(),
        finalize=_as_text,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    bundle = parts["displays"].facts["bundle"]
    environment.filters["show"] = wording.show
    environment.filters["digits"] = lambda number, count=3: f"{float(f'{number:.{count}g}'):,g}".replace("-", "−")
    environment.globals |= {
        "facts": {chapter: part.facts for chapter, part in parts.items()},
        "charts": {name: chart for part in parts.values() for name, chart in part.facts.get("charts", {}).items()},
        "images": {name: size for part in parts.values() for name, size in part.facts.get("images", {}).items()},
        "bundle": bundle,
        "displays": {display["id"]: display for display in bundle["displays"]},
        "rules": {rule["id"]: rule for rule in bundle["rules"]},
        "parameters": {key: asdict(parameter) for key, parameter in catalog.parameters().items()},
        "table_origins": catalog.document("tables"),
        "p": catalog.value,
        **_live(bundle["setup"]["default_display"], parts["displays"].facts["default_limits"]),
        "notices": Markup((sources.ROOT / "NOTICES.md").read_text(encoding="utf-8")),
    }
    return environment


def stage(parts: dict[str, Part], folder: Path) -> int:
    """Write everything that MkDocs needs into `folder`, and return the number of pages."""
    environment, docs = _environment(parts), folder / "docs"
    files = {name: content for part in parts.values() for name, content in part.files.items()}
    files |= {path.relative_to(sources.STATIC).as_posix(): path.read_bytes() for path in _files(sources.STATIC)}
    major = catalog.versions()["rules_version"].split(".")[0]
    files |= {f"v{major}/{name.removeprefix('js/')}": files[name] for name in _VERSIONED}
    pages = [path.relative_to(sources.PROSE).as_posix() for path in _files(sources.PROSE) if path.suffix == ".md"]
    files |= {page: _render(environment, page).encode() for page in pages}
    for name, content in files.items():
        (docs / name).parent.mkdir(parents=True, exist_ok=True)
        (docs / name).write_bytes(content)
    (folder / "overrides").mkdir()
    for path in _files(sources.TEMPLATES / "overrides"):
        shutil.copyfile(path, folder / "overrides" / path.name)
    # The theme renders this again, on every page. Names survive that because their braces are escaped.
    (folder / "overrides" / "setup.html").write_text(_render(environment, "setup.html"), encoding="utf-8")
    shutil.copyfile(sources.CONFIG, folder / "mkdocs.yml")
    return len(pages)


def _files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("[!.]*") if path.is_file())


def _render(environment: jinja2.Environment, page: str) -> str:
    depth = page.count("/") + (not page.endswith("index.md"))
    try:
        macros = environment.get_template("macros.html").make_module({"root": "../" * depth})
        return environment.get_template(page).render(m=macros, root="../" * depth)
    except jinja2.TemplateSyntaxError as error:
        raise InputError(f"{error.filename}, line {error.lineno}: {error.message}") from error
    except Exception as error:  # a template can raise anything, and the author needs its line
        frames = [
            frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith((".md", ".html"))
        ]
        place = "; then ".join(f"{frame.filename}, line {frame.lineno}" for frame in frames) or sources.PROSE / page
        cause = f"there is no {error}" if isinstance(error, KeyError) else error
        raise InputError(f"{place}: {cause}") from error
