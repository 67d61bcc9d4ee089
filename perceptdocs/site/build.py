"""data -> models -> figures -> Jinja -> staged Markdown -> MkDocs."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from perceptdocs.data import catalog
from perceptdocs.data.displays import load_displays
from perceptdocs.errors import InputError
from perceptdocs.models import shao
from perceptdocs.notes import collected
from perceptdocs.site import pages, publishing, sources
from perceptdocs.site.compute import PACKAGE, compute


def build(out: Path, displays_file: Path | None, site_url: str | None, report: Callable[[str], None]) -> None:
    out = out.resolve()
    inputs = [PACKAGE, sources.PROSE, sources.TEMPLATES, sources.STATIC, *filter(None, [displays_file])]
    publishing.check_target(out, inputs)
    displays = load_displays(displays_file)
    shao.measured()  # the table that is edited most: a fault in it should not wait for the figures
    report(f"Data: {len(displays)} displays, {len(catalog.rules())} rules, {len(catalog.parameters())} constants")
    try:
        with publishing.workspace(out) as folder:
            report(f"Pages: {pages.stage(compute(displays, report, _prepare), folder)} rendered")
            run_mkdocs(folder, site_url)
            publishing.check_target(out, inputs)
            publishing.publish(folder / "site", out)
    except OSError as error:
        cause = error.strerror or str(error)
        raise InputError(f"{out}: the site cannot be written: {cause}. Any previous site is unchanged.") from error
    report(f"Site: {out}")


def _prepare() -> None:
    """Does the slow work that needs no figures, while those are computed."""
    pages.compile_ahead()
    import_module("mkdocs.commands.build")


def run_mkdocs(folder: Path, site_url: str | None) -> None:
    from jinja2 import TemplateError, TemplateSyntaxError
    from mkdocs.commands.build import build as mkdocs_build
    from mkdocs.config import load_config
    from mkdocs.exceptions import MkDocsException

    with collected("mkdocs") as problems:
        try:
            config = load_config(str(folder / "mkdocs.yml"), site_url=site_url, strict=True)
            config.plugins.on_startup(command="build", dirty=False)
            mkdocs_build(config)
        except (MkDocsException, TemplateError) as error:
            line = f", line {error.lineno} of {error.name}" if isinstance(error, TemplateSyntaxError) else ""
            raise InputError("\n".join([f"MkDocs refused the site{line}:", *problems, str(error)])) from error
