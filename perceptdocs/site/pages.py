"""Renders the prose with Jinja into a staging folder of plain Markdown."""

import json
import re
import shutil
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import reduce
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup, escape

from perceptdocs.checker.model import bounds
from perceptdocs.data import catalog
from perceptdocs.data.displays import DEFAULT_DISPLAY
from perceptdocs.data.files import MAX_FILE_BYTES
from perceptdocs.errors import InputError
from perceptdocs.rules import wording
from perceptdocs.rules.caveats import is_unmet
from perceptdocs.rules.reach import one_in, share_words
from perceptdocs.site import sources
from perceptdocs.site.build_cache import cached_file, digest, load_file
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.jobs import JOBS
from perceptdocs.site.sizes import show_size

_VERSIONED = ("rules.json", "rules.schema.json", "rules.cases.json", "js/perceptdocs.js")
# Each folder becomes one request. The scripts are not modules, because a browser loads none of those from disk.
_JOINED = {"css/site.css": "css/", "js/page.js": "js/page/"}
_MACROS = [
    f"macros/{name}.html" for name in ("numbers", "setup", "figures", "tables", "code", "sources", "tools", "audience")
]
_MARKDOWN_PUNCTUATION = re.compile(r"[*\[\]`|\\{}]|(?<![^\W_])_")


class _Compiled(jinja2.BytecodeCache):
    """Keeps compiled pages between builds. Compiling them takes longer than rendering them, and an edit changes one."""

    def _key(self, bucket: Bucket) -> str:
        # This file sets the options that they are compiled with.
        return digest([bucket.key, bucket.checksum, sys.version, jinja2.__version__, Path(__file__).read_bytes()])

    def load_bytecode(self, bucket: Bucket) -> None:
        if code := load_file(self._key(bucket)):
            bucket.bytecode_from_string(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        cached_file(self._key(bucket), bucket.bytecode_to_string)


def _as_text(item: Any) -> Any:
    """Keep a value from being read as HTML or as Markdown."""
    if isinstance(item, Markup) or not isinstance(item, str):
        return item
    return Markup(_MARKDOWN_PUNCTUATION.sub(lambda match: f"&#{ord(match[0])};", escape(item)))


def _advised(limits: Any, path: str) -> Any:
    """The limit at a path. None where there is none, or it cannot be met and its value is only a near miss."""

    def inner(record: Any, key: str) -> Any:
        return (record[int(key) :] or [None])[0] if isinstance(record, list) else record[key]

    return None if is_unmet(limits, path) else reduce(inner, path.split("."), limits)


def _live(own: dict[str, Any], by_display: dict[str, Any]) -> dict[str, Callable[..., Any]]:
    """The template functions that give a page's own limits. A row of a table may name another display."""

    def advised(path: str, display: str | None = None) -> Any:
        return _advised(own if display is None else by_display[display], path)

    def live(
        path: str | float, style: str = "up", times: float = 1, display: str | None = None, form: str = ""
    ) -> Markup:
        """A number of the page's setup, marked so that the browser can replace it with the reader's.

        With a `form` it is a size in CSS px, and follows the canvas. A fixed size may stand in place of its path.
        """
        found = advised(path, display) if isinstance(path, str) else path
        found = found if times == 1 or found is None else found * times
        limits = own if display is None else by_display[display]
        text = show_size(found, style, form, limits) if form and found is not None else wording.show(found, style)
        recipe = f"{path} {style}" + ("" if times == 1 else f" {times!r}")
        marked = Markup(' data-form="{}"').format(form) if form else ""
        return Markup('<span data-live="{}"{}>{}</span>').format(recipe, marked, _as_text(text))

    return {"advised": advised, "live": live}


def _input_limits() -> dict[str, str]:
    sizes = {"file": MAX_FILE_BYTES, "document": bounds.MAX_DOCUMENT_BYTES}
    sizes |= {"unpacked": bounds.MAX_UNPACKED_BYTES, "memory": bounds.MAX_MEMORY_BYTES}
    counts = {"pages": bounds.MAX_PAGES, "elements": bounds.MAX_ELEMENTS, "depth": bounds.MAX_DEPTH}
    pictures = catalog.design("pictures")
    counts |= {"seconds": int(bounds.MAX_SECONDS), "megapixels": pictures["most_megapixels"]}
    counts["preview_px"], sizes["preview"] = pictures["working_px"], pictures["most_preview_megabytes"] << 20
    worded = {key: f"{size >> 30} GB" if size >> 30 else f"{size >> 20} MB" for key, size in sizes.items()}
    return worded | {key: f"{count:,}" for key, count in counts.items()}


def _menu_of_rules() -> dict[str, str]:
    ranked = sorted(catalog.document("rules").items(), key=lambda item: item[1]["rank"])
    return {rule: record["name"] for rule, record in ranked}


@jinja2.pass_context
def _block_of(context: jinja2.runtime.Context, page: str, name: str) -> Markup:
    template = context.environment.get_template(page)
    if name not in template.blocks:
        raise InputError(f"{page} has no block called {name}")
    return Markup("".join(template.blocks[name](template.new_context(context.get_all()))))


def _compiler() -> jinja2.Environment:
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
    environment.filters["show"] = wording.show
    environment.filters["digits"] = lambda number, count=3: f"{float(f'{number:.{count}g}'):,g}".replace("-", "−")
    return environment


def compile_ahead() -> None:
    """Compiles the templates into the cache. Any fault is reported when its page is rendered."""
    environment = _compiler()
    for name in (*_pages(), "setup.html", *_MACROS):
        with suppress(jinja2.TemplateError, OSError, ValueError):
            environment.get_template(name)


def _environment(outputs: dict[str, ChapterOutput]) -> jinja2.Environment:
    environment, bundle = _compiler(), outputs["displays"].facts["bundle"]
    environment.globals |= {
        "facts": {chapter: output.facts for chapter, output in outputs.items()},
        "charts": {
            name: chart for output in outputs.values() for name, chart in output.facts.get("charts", {}).items()
        },
        "images": {name: size for output in outputs.values() for name, size in output.facts.get("images", {}).items()},
        "bundle": bundle,
        "displays": {display["id"]: display for display in bundle["displays"]},
        "rules": {rule["id"]: rule for rule in bundle["rules"]},
        "parameters": {key: asdict(parameter) for key, parameter in catalog.parameters().items()},
        "table_origins": catalog.document("tables"),
        "p": catalog.value,
        "jobs": JOBS,
        "rule_order": list(_menu_of_rules()),
        "block_of": _block_of,
        "show_size": show_size,
        "share_words": share_words,
        "one_in": one_in,
        "input_limits": _input_limits(),
        "notices": Markup((sources.ROOT / "NOTICES.md").read_text(encoding="utf-8")),
    }
    return environment


def stage(outputs: dict[str, ChapterOutput], folder: Path) -> int:
    """Write everything that MkDocs needs into `folder`, and return the number of pages."""
    environment, docs = _environment(outputs), folder / "docs"
    files = {name: content for output in outputs.values() for name, content in output.files.items()}
    files |= {path.relative_to(sources.STATIC).as_posix(): path.read_bytes() for path in _files(sources.STATIC)}
    for joined, folder_name in _JOINED.items():
        files[joined] = b"\n".join([files.pop(name) for name in sorted(files) if name.startswith(folder_name)])
    major = catalog.versions()["rules_version"].split(".")[0]
    files |= {f"v{major}/{name.removeprefix('js/')}": files[name] for name in _VERSIONED}
    pages = _pages()
    files |= {page: _render(environment, page).encode() for page in pages}
    for name, content in files.items():
        (docs / name).parent.mkdir(parents=True, exist_ok=True)
        (docs / name).write_bytes(content)
    (folder / "theme").mkdir()
    for path in _files(sources.TEMPLATES / "theme"):
        shutil.copyfile(path, folder / "theme" / path.name)
    # The theme renders this again, on every page. Names survive that because their braces are escaped.
    (folder / "theme" / "setup.html").write_text(_render(environment, "setup.html"), encoding="utf-8")
    shutil.copyfile(Path(__file__).with_name("mkdocs_hooks.py"), folder / "hooks.py")
    menu = "\n      ".join(f"- {json.dumps(name)}: guidelines/{rule}.md" for rule, name in _menu_of_rules().items())
    config = sources.CONFIG.read_text(encoding="utf-8").replace("# The build lists the rules here.", menu)
    (folder / "mkdocs.yml").write_text(config, encoding="utf-8")
    return len(pages)


def _pages() -> list[str]:
    return [path.relative_to(sources.PROSE).as_posix() for path in _files(sources.PROSE) if path.suffix == ".md"]


def _files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("[!.]*") if path.is_file())


def _render(environment: jinja2.Environment, page: str) -> str:
    depth = page.count("/") + (not page.endswith("index.md"))
    facts: Any = environment.globals["facts"]
    job = Path(page).stem if page.startswith("for/") else None
    by_display = facts["displays"]["default_limits"]
    own = facts["displays"]["job_limits"][job] if job else by_display[DEFAULT_DISPLAY]
    context = {"root": "../" * depth, "job": job, "limits": own, **_live(own, by_display)}
    try:
        macros = SimpleNamespace()
        for name in _MACROS:
            module = environment.get_template(name).make_module(context | {"m": macros})
            vars(macros).update({key: macro for key, macro in vars(module).items() if not key.startswith("_")})
        return environment.get_template(page).render(context, m=macros)
    except jinja2.TemplateSyntaxError as error:
        raise InputError(f"{error.filename or sources.PROSE / page}, line {error.lineno}: {error.message}") from error
    except Exception as error:  # a template can raise anything, and the author needs its line
        frames = [
            frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith((".md", ".html"))
        ]
        place = "; then ".join(f"{frame.filename}, line {frame.lineno}" for frame in frames) or sources.PROSE / page
        cause = f"there is no {error}" if isinstance(error, KeyError) else error
        raise InputError(f"{place}: {cause}") from error
