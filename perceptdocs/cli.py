"""The `perceptdocs` command. Each subcommand imports what it needs, so that all start quickly."""

import io
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from perceptdocs.errors import InputError

if TYPE_CHECKING:
    from perceptdocs.rules.viewing import Viewing

__all__ = ["main"]

_PATH = click.Path(path_type=Path)
_displays_option = click.option("--displays", type=_PATH, metavar="FILE", help="A table of your own displays.")
_background_option = click.option(
    "--background", metavar="COLOR", default="#ffffff", help="A CSS colour. [default: white]"
)


def _note(text: str) -> None:
    from perceptdocs.rules.wording import printable

    click.echo("\n".join(map(printable, text.split("\n"))), err=True)


def _format_option(*choices: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option("--format", "style", type=click.Choice(choices), default=choices[0], show_default=True)


def _setup_options(command: Callable[..., None]) -> Callable[..., None]:
    """Turn the four setup options into one `viewing` argument."""

    @click.option(
        "--display", metavar="ID", default="desktop", show_default=True, help="A preset, or one of --displays."
    )
    @_displays_option
    @click.option("--distance", metavar="LENGTH", help="Such as 60cm, 2.5m, 24in or 8ft. [default: the display's]")
    @click.option("--age", type=float, metavar="N", help="The oldest reader. [default: 80]")
    @wraps(command)
    def with_viewing(display: str, displays: Path | None, distance: str | None, age: float | None, **rest: Any) -> None:
        from perceptdocs.rules.viewing import parse_distance_cm, viewing_for

        if rest.get("output"):
            from perceptdocs.data.files import check_output

            check_output(rest["output"], [displays])
        distance_cm = None if distance is None else parse_distance_cm(distance)
        command(viewing=viewing_for(display, distance_cm, age, displays), **rest)

    return with_viewing


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="perceptdocs", prog_name="perceptdocs")
def _commands() -> None:
    """For this screen, this distance and these readers: which pixels and which colours."""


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
@_setup_options
@_background_option
@_format_option("text", "json")
def _limits(viewing: "Viewing", background: str, style: str) -> None:
    """Print the sizes and colours to use."""
    from perceptdocs.data.export import json_text
    from perceptdocs.models.color import parse
    from perceptdocs.rules.advice import limits_text
    from perceptdocs.rules.canvas import Canvas
    from perceptdocs.rules.limits import limits_record

    given = viewing, parse(background), Canvas()
    click.echo(json_text(limits_record(*given)) if style == "json" else limits_text(*given), nl=False)


@_commands.command("theme")
@_setup_options
@click.option("--for", "target", required=True, type=click.Choice(["vega-lite", "matplotlib", "css", "tokens"]))
@_background_option
def _theme(viewing: "Viewing", target: str, background: str) -> None:
    """Print a theme that passes the rules."""
    from perceptdocs.models.color import parse
    from perceptdocs.rules.themes import design_for, theme_file, warn_if_unmet

    click.echo(theme_file(target, warn_if_unmet(design_for(viewing, parse(background)))), nl=False)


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
@_setup_options
@click.option("--range", "value_range", type=(float, float), metavar="LOW HIGH", help="[default: the data's]")
@click.option("--scheme", default="viridis", show_default=True, help="Or magma, blues, red-blue or red-green.")
@click.option("--lines-only", is_flag=True, help="Leave out the colours.")
@click.option("--base-image", type=_PATH, metavar="FILE", help="A PNG or JPEG to stretch under the cells.")
@click.option("--title", help="[default: the name of the value column]")
@click.option("--width", "width_css_px", type=float, metavar="CSS_PX", help="The room it has. [default: the screen]")
@click.option("--layout", type=click.Choice(["rows", "matrix", "values"]), help="[default: detected]")
def _heatmap(viewing: "Viewing", table: Path, output: Path, **style: Any) -> None:
    """Draw a CSV, TSV or xlsx table as a heatmap with rotated lines."""
    from perceptdocs.data.files import check_output, write_whole
    from perceptdocs.figures.heatmap import ENDINGS, heatmap_file, prepare

    if output.suffix.lower() not in ENDINGS:
        raise InputError(f"{output}: the name must end in .png, .svg or .vl.json")
    check_output(output, [table, style["base_image"]])
    made = prepare(table, viewing, **style)
    write_whole(output, heatmap_file(made, output.suffix.lower()))
    rows, columns = made.field.values.shape
    _note(f"Wrote {output}: {columns} × {rows} cells of {made.cell_css_px:g} CSS px.")


@_commands.command("check")
@click.argument("files", nargs=-1, required=True, type=_PATH, metavar="FILE...")
@_setup_options
@click.option("--width", type=float, metavar="CSS_PX", help="How wide the chart is shown. [default: its own width]")
@click.option("--background", metavar="COLOR", help="The page behind a transparent chart. [default: white]")
@_format_option("text", "json", "github", "html")
@click.option("--ignore", multiple=True, metavar="RULE", help="Skip a rule. May be repeated.")
@click.option("--strict", is_flag=True, help="Warnings fail too.")
@click.option("--equal-weight", is_flag=True, help="Colour and size are meant to weigh the same.")
@click.option("--allow-remote", is_flag=True, help="Fetch data that a spec names by URL.")
@click.option("--timeout", type=float, metavar="SECONDS", help="The most time for one chart. [default: 60]")
@click.option("--site-url", metavar="URL", default="", help="Your copy of the site, for links to the guidelines.")
@click.option("--fix", is_flag=True, help="Write a corrected Vega-Lite spec to -o, and report on that.")
@click.option("-o", "--output", type=_PATH, metavar="FILE", help="Where the report goes, or with --fix the spec.")
def _check(
    viewing: "Viewing", files: tuple[Path, ...], style: str, strict: bool, fix: bool, output: Path | None, **given: Any
) -> None:
    """Check Vega-Lite, Vega, SVG, PNG and JPEG charts, or folders of them."""
    from perceptdocs.check.bounds import MAX_SECONDS
    from perceptdocs.check.command import run_check
    from perceptdocs.check.options import Options
    from perceptdocs.models.color import parse

    options = Options(
        viewing,
        Path.cwd(),
        given["width"],
        None if given["background"] is None else parse(given["background"]),
        tuple(rule for text in given["ignore"] for rule in text.split(",")),
        given["equal_weight"],
        given["allow_remote"],
        given["site_url"],
        MAX_SECONDS if given["timeout"] is None else given["timeout"],
        pictures=style == "html",
    )
    sys.exit(run_check(files, options, style, strict, fix, output, _note))


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")  # a redirected Windows console is not UTF-8
    try:
        _commands(prog_name="perceptdocs")
    except (InputError, OSError) as error:
        _note(f"perceptdocs: {error}")
        sys.exit(2)
