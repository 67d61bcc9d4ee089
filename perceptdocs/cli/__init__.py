"""The `perceptdocs` command. Each subcommand imports what it needs, so that all start quickly."""

import gc
import io
import os
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from perceptdocs.errors import InputError

if TYPE_CHECKING:
    from perceptdocs.cli.setup import Setup, Setups

__all__ = ["main"]

_Decorator = Callable[[Callable[..., None]], Callable[..., None]]
_PATH = click.Path(path_type=Path)
_displays_option = click.option("--displays", type=_PATH, metavar="FILE", help="A table of your own displays.")
# Each is also a key of the configuration file, so none has a default of its own.
_SETTINGS: dict[str, _Decorator] = {
    "display": click.option("--display", metavar="ID", help="A preset, or one of --displays. [default: desktop]"),
    "displays": _displays_option,
    "distance": click.option(
        "--distance", metavar="LENGTH", help="Such as 60cm, 2.5m or 8ft. [default: the display's]"
    ),
    "age": click.option("--age", type=float, metavar="N", help="The oldest reader. [default: 80]"),
    "width": click.option("--width", metavar="LENGTH", help="How wide the chart is shown: 400 (CSS px), 85mm or 60%."),
    "canvas": click.option("--canvas", metavar="CANVAS", help="How wide it is drawn: 600px, 6.4in, 120mm or slide."),
    "grayscale": click.option("--grayscale/--no-grayscale", default=None, help="It is printed in black and white."),
    "background": click.option("--background", metavar="COLOR", help="The page's CSS colour. [default: white]"),
    "ignore": click.option("--ignore", multiple=True, metavar="RULE", help="Skip a rule. May be repeated."),
    "strict": click.option("--strict/--no-strict", default=None, help="Warnings fail too."),
    "equal_weight": click.option(
        "--equal-weight/--no-equal-weight", default=None, help="Colour and size are meant to weigh the same."
    ),
    "site_url": click.option("--site-url", metavar="URL", help="Your copy of the site, for links to the guidelines."),
}
_THEME_TARGETS = ["vega-lite", "matplotlib", "ggplot2", "plotly", "powerpoint", "css", "tokens"]
_FOR_A_CHART = ("canvas", "grayscale", "background")


def _note(text: str) -> None:
    from perceptdocs.rules.wording import printable

    click.echo("\n".join(map(printable, text.split("\n"))), err=True)


def _format_option(*choices: str) -> _Decorator:
    return click.option("--format", "style", type=click.Choice(choices), default=choices[0], show_default=True)


def _setup_options(*more: str) -> _Decorator:
    """Turn the options that a configuration file may also set into one `setups` argument."""
    keys = ("display", "displays", "distance", "age", "width", *more)

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @click.option("--config", type=_PATH, metavar="FILE", help="[default: the nearest perceptdocs.toml]")
        @click.option("--isolated", is_flag=True, help="Use no configuration file.")
        @wraps(command)
        def with_setups(config: Path | None, isolated: bool, **given: Any) -> None:
            from perceptdocs.cli.setup import Setups

            flags = {key: given.pop(key) for key in keys}
            command(setups=Setups(flags, config, isolated, given.get("output")), **given)

        decorated: Callable[..., None] = with_setups
        for key in reversed(keys):
            decorated = _SETTINGS[key](decorated)
        return decorated

    return decorate


def _here(setups: "Setups") -> "Setup":
    """That of a new chart in the working folder."""
    if (setup := setups.of(Path("-"))).file_name:
        _note(f"Settings from {setup.file_name}.")
    return setup


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="perceptdocs", prog_name="perceptdocs")
def _commands() -> None:
    """For this screen, this distance and these readers: which sizes and which colours."""


@_commands.command("build")
@click.option(
    "--out", type=_PATH, metavar="DIR", default="site", show_default=True, help="A new folder, or an earlier site."
)
@_displays_option
@click.option("--site-url", metavar="URL", help="Where the site will live; the sitemap and the 404 page need it.")
@click.option("--serve", is_flag=True, help="Serve the site, and rebuild it on changes.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="For --serve.")
def _build(out: Path, displays: Path | None, site_url: str | None, serve: bool, port: int) -> None:
    """Build the guideline site and rules.json."""
    if serve:
        from perceptdocs.site.serve import serve as serve_site

        serve_site(out, displays, port, _note)
    else:
        from perceptdocs.site.build import build

        build(out, displays, site_url, _note)


@_commands.command("limits")
@_setup_options(*_FOR_A_CHART)
@_format_option("text", "json")
def _limits(setups: "Setups", style: str) -> None:
    """Print the sizes and colours to use."""
    from perceptdocs.data.export import json_text
    from perceptdocs.rules.advice import limits_text
    from perceptdocs.rules.limits import limits_record

    setup = _here(setups)
    click.echo(
        json_text(limits_record(*setup.for_numbers)) if style == "json" else limits_text(*setup.in_words), nl=False
    )


@_commands.command("explain")
@click.argument("rule", required=False)
@_setup_options(*_FOR_A_CHART)
def _explain(setups: "Setups", rule: str | None) -> None:
    """Explain a rule: its numbers for your setup, the fix and the sources. Without one, list the rules."""
    from perceptdocs.data.catalog import rule_named, rules
    from perceptdocs.rules.explain import explanation

    if rule is None:
        click.echo("\n".join(f"{known.id:<20}{known.title}" for known in rules().values()))
    else:
        click.echo(explanation(rule_named(rule), *_here(setups).in_words), nl=False)


@_commands.command("theme")
@_setup_options(*_FOR_A_CHART)
@click.option("--for", "target", required=True, type=click.Choice(_THEME_TARGETS))
@click.option("-o", "--output", type=_PATH, metavar="FILE", help="Write it there. A PowerPoint deck needs this.")
def _theme(setups: "Setups", target: str, output: Path | None) -> None:
    """Print or write a theme that passes the rules."""
    from perceptdocs.data.files import write_whole
    from perceptdocs.rules.themes import design_for, theme_canvas, theme_file, warn_if_unmet

    if target == "powerpoint" and not output and sys.stdout.isatty():
        raise InputError("a deck is not text; name a file for it, as in -o talk.pptx")
    setup = _here(setups)
    viewing, background, _ = setup.for_numbers
    canvas = theme_canvas(target, viewing, setup.get("canvas"), setup.get("width"))
    made = theme_file(target, warn_if_unmet(design_for(viewing, background, canvas)))
    if output:
        write_whole(output, made if isinstance(made, bytes) else made.encode())
        _note(f"Wrote {output}.")
    else:
        click.echo(made, nl=False)


@_commands.command("palette")
@click.argument("colors", nargs=-1, required=True, metavar="COLOR...")
@_setup_options(*_FOR_A_CHART)
@click.option("--mark", type=click.Choice(["line", "point", "area"]), help="[default: the worst of all three]")
@click.option("--repair", is_flag=True, help="Move as few colours as little as it can, so that they pass.")
@_format_option("text", "json")
def _palette(setups: "Setups", colors: tuple[str, ...], mark: str | None, repair: bool, style: str) -> None:
    """Say which of your colours look alike, or cannot be seen. Exits with 1 on an error."""
    from perceptdocs.data.export import json_text
    from perceptdocs.rules.own_palette.review import read_colors, review, review_text
    from perceptdocs.rules.own_palette.trial import Trial

    viewing, background, canvas = _here(setups).in_words
    trial = Trial(viewing, background, mark)
    record = review(trial, read_colors(colors, background), repair)
    click.echo(json_text(record) if style == "json" else review_text(record, trial, canvas, repair), nl=False)
    sys.exit(1 if record["grade"] == "error" else 0)


@_commands.command("diff")
@click.argument("old", type=_PATH, metavar="OLD.json")
@click.argument("new", type=_PATH, metavar="NEW.json")
def _diff(old: Path, new: Path) -> None:
    """Say what changed between two rules.json files. Exits with 1 on a breaking change."""
    from perceptdocs.rules import diff

    bundles = diff.read_bundle(old), diff.read_bundle(new)
    click.echo(diff.markdown(*bundles), nl=False)
    sys.exit(1 if diff.needed_step(diff.changes(*bundles)) == "major" else 0)


@_commands.command("heatmap")
@click.argument("table", type=_PATH)
@click.option("-o", "--output", type=_PATH, required=True, metavar="FILE", help="Ends in .png, .svg or .vl.json.")
@_setup_options()
@click.option("--range", "value_range", type=(float, float), metavar="LOW HIGH", help="[default: the data's]")
@click.option("--scheme", default="viridis", show_default=True, help="Or magma, blues, red-blue or red-green.")
@click.option("--lines-only", is_flag=True, help="Leave out the colours.")
@click.option("--base-image", type=_PATH, metavar="FILE", help="A PNG, JPEG or WebP to stretch under the cells.")
@click.option("--title", help="[default: the name of the value column]")
@click.option("--layout", type=click.Choice(["rows", "matrix", "values"]), help="[default: detected]")
def _heatmap(setups: "Setups", table: Path, output: Path, **style: Any) -> None:
    """Draw a CSV, TSV or xlsx table as a heatmap with rotated lines."""
    from perceptdocs.data.files import check_output, write_whole
    from perceptdocs.figures.heatmap import ENDINGS, heatmap_file, prepare

    if output.suffix.lower() not in ENDINGS:
        raise InputError(f"{output}: the name must end in .png, .svg or .vl.json")
    check_output(output, [table, style["base_image"]])
    setup = _here(setups)
    made = prepare(table, setup.viewing, width_css_px=setup.width_css_px, **style)
    write_whole(output, heatmap_file(made, output.suffix.lower()))
    rows, columns = made.field.values.shape
    _note(f"Wrote {output}: {columns} × {rows} cells of {made.cell_css_px:g} CSS px.")


@_commands.command("check")
@click.argument("files", nargs=-1, required=True, type=_PATH, metavar="FILE...")
@_setup_options(*_FOR_A_CHART, "ignore", "strict", "equal_weight", "site_url")
@_format_option("text", "json", "github", "html")
@click.option("--pages", metavar="PAGES", help="Which pages of a PDF or slides of a deck, such as 1,3-5.")
@click.option("--allow-remote", is_flag=True, help="Fetch data that a spec names by URL.")
@click.option("--timeout", type=float, metavar="SECONDS", help="The most time for one chart or page. [default: 60]")
@click.option("--fix", is_flag=True, help="Write a corrected Vega-Lite spec to -o, and report on that.")
@click.option("-o", "--output", type=_PATH, metavar="FILE", help="Where the report goes, or with --fix the spec.")
def _check(setups: "Setups", files: tuple[Path, ...], style: str, fix: bool, output: Path | None, **given: Any) -> None:
    """Check the charts in specs, SVGs, PDFs, decks, notebooks, pictures and folders."""
    from perceptdocs.check.bounds import MAX_SECONDS
    from perceptdocs.check.command import run_check
    from perceptdocs.check.options import Options, page_ranges

    def options_for(chart: Path) -> Options:
        setup = setups.of(chart)
        canvas = None if setup.get("canvas") is None else setup.canvas
        return Options(
            setup.viewing,
            Path.cwd(),
            canvas.shown_css_px if canvas else setup.width_css_px,
            setup.background,
            setup.ignore,
            setup.get("equal-weight", False),
            given["allow_remote"],
            setup.get("site-url", ""),
            MAX_SECONDS if given["timeout"] is None else given["timeout"],
            pictures=style == "html",
            canvas=canvas,
            strict=setup.get("strict", False),
            config=setup.file_name,
            pages=page_ranges(given["pages"]),
        )

    sys.exit(run_check(files, options_for, style, fix, output, _note))


def main() -> None:
    if sys.argv[1:2] == ["check"]:  # it shares its work among processes, which start sooner without NumPy's threads
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.set_threshold(100_000)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")  # a redirected Windows console is not UTF-8
    try:
        _commands(prog_name="perceptdocs")
    except (InputError, OSError) as error:
        _note(f"perceptdocs: {error}")
        sys.exit(2)
