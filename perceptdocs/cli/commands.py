"""The subcommands. Each imports what it needs, so that all start quickly."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from perceptdocs.checker.model.bounds import MAX_SECONDS
from perceptdocs.cli.options import (
    FOR_A_CHART,
    PATH,
    ChoiceFrom,
    displays_option,
    format_option,
    setup_options,
)
from perceptdocs.errors import InputError

if TYPE_CHECKING:
    from perceptdocs.cli.setup import Setup, Setups


def note(text: str) -> None:
    from perceptdocs.rules.wording import printable

    click.echo("\n".join(map(printable, text.split("\n"))), err=True)


@contextmanager
def _exit_on_signals() -> Iterator[None]:
    """Makes SIGTERM and SIGHUP unwind as Ctrl+C does, so that all is tidy by the time the command has ended."""
    known = (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name))
    fatal = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]  # nohup ignores SIGHUP
    for number in fatal:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    except KeyboardInterrupt:  # click would exit with 1, which here means that a chart has an error
        sys.exit(128 + signal.SIGINT)
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


def _here(setups: "Setups") -> "Setup":
    """The setup of a new chart in the working folder."""
    if (setup := setups.of(Path("-"))).file_name:
        note(f"Settings from {setup.file_name}.")
    return setup


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="perceptdocs", prog_name="perceptdocs")
def commands() -> None:
    """For this screen, this distance and these readers: which sizes and which colours."""


@commands.command("build")
@click.option(
    "--out", type=PATH, metavar="DIR", default="site", show_default=True, help="A new folder, or an earlier site."
)
@displays_option
@click.option("--site-url", metavar="URL", help="Where the site will live; the sitemap and the 404 page need it.")
@click.option("--serve", is_flag=True, help="Serve the site, and rebuild it on changes.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="For --serve.")
def _build(out: Path, displays: Path | None, site_url: str | None, serve: bool, port: int) -> None:
    """Build the guideline site and rules.json."""
    if serve:
        from perceptdocs.site.serve import serve as serve_site

        serve_site(out, displays, port, note)
    else:
        from perceptdocs.site.build import build

        build(out, displays, site_url, note)


@commands.command("limits")
@setup_options(*FOR_A_CHART)
@format_option("text", "json")
def _limits(setups: "Setups", style: str) -> None:
    """Print the sizes and colours to use."""
    from perceptdocs.data.export import json_text
    from perceptdocs.rules.advice import limits_text
    from perceptdocs.rules.limits import limits_record

    setup = _here(setups)
    click.echo(
        json_text(limits_record(*setup.for_numbers)) if style == "json" else limits_text(*setup.in_words), nl=False
    )


@commands.command("explain")
@click.argument("rule", required=False)
@setup_options(*FOR_A_CHART)
def _explain(setups: "Setups", rule: str | None) -> None:
    """Explain a rule: its numbers for your setup, the fix and the sources. Without one, list the rules."""
    from perceptdocs.data.catalog import rule_named, rules
    from perceptdocs.rules.explain import explanation

    if rule is None:
        click.echo("\n".join(f"{known.id:<20}{known.title}" for known in rules().values()))
    else:
        click.echo(explanation(rule_named(rule), *_here(setups).in_words), nl=False)


@commands.command("theme")
@setup_options(*FOR_A_CHART)
@click.option("--for", "target", required=True, type=ChoiceFrom("rules.themes:FORMATS"))
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Write it there. A PowerPoint deck needs this.")
@click.option("--force", is_flag=True, help="Replace a deck that someone has worked on, or a file of another kind.")
def _theme(setups: "Setups", target: str, output: Path | None, force: bool) -> None:
    """Print or write a theme that passes the rules."""
    from perceptdocs.data import outputs
    from perceptdocs.data.files import write_whole
    from perceptdocs.rules.themes import design_for, theme_canvas, theme_file, warn_if_unmet

    if target == "powerpoint" and not output and sys.stdout.isatty():
        raise InputError("a deck is not text; name a file for it, as in -o starter.pptx")
    setup = _here(setups)
    if output and not force:
        if target == "powerpoint":
            _spare_edited_deck(output)
        outputs.check_kind(output, outputs.THEMES[target], "choose another name, or pass --force")
    viewing, background, _ = setup.for_numbers
    canvas = theme_canvas(target, viewing, setup.get("canvas"), setup.get("width"))
    made = theme_file(target, warn_if_unmet(design_for(viewing, background, canvas)))
    if output:
        write_whole(output, made if isinstance(made, bytes) else made.encode())
        note(f"Wrote {output}.")
    else:
        click.echo(made, nl=False)


def _spare_edited_deck(output: Path) -> None:
    from perceptdocs.data.files import MAX_FILE_BYTES, is_stream, read_bytes
    from perceptdocs.rules.themes.deck_seal import is_untouched

    if is_stream(output) or not (output.is_file() and (size := output.stat().st_size)):
        return
    if size > MAX_FILE_BYTES or not is_untouched(read_bytes(output)):
        raise InputError(
            f"{output}: is not a deck as we wrote it, so it may hold your work; "
            "choose another name, or pass --force to replace it"
        )


@commands.command("palette")
@click.argument("colors", nargs=-1, required=True, metavar="COLOR...")
@setup_options(*FOR_A_CHART)
@click.option("--mark", type=ChoiceFrom("rules.palette_repair.scorer:MARKS"), help="[default: the worst of all three]")
@click.option("--repair", is_flag=True, help="Move as few colours as little as it can, so that they pass.")
@format_option("text", "json")
def _palette(setups: "Setups", colors: tuple[str, ...], mark: str | None, repair: bool, style: str) -> None:
    """Say which of your colours look alike, or cannot be seen. Exits with 1 on an error."""
    from perceptdocs.data.export import json_text
    from perceptdocs.rules.palette_repair.review import read_colors, review, review_text
    from perceptdocs.rules.palette_repair.scorer import PaletteScorer

    viewing, background, canvas = _here(setups).in_words
    scorer = PaletteScorer(viewing, background, mark)
    record = review(scorer, read_colors(colors, background), repair)
    click.echo(json_text(record) if style == "json" else review_text(record, scorer, canvas, repair), nl=False)
    sys.exit(1 if record["grade"] == "error" else 0)


@commands.command("diff")
@click.argument("old", type=PATH, metavar="OLD.json")
@click.argument("new", type=PATH, metavar="NEW.json")
def _diff(old: Path, new: Path) -> None:
    """Say what changed between two rules.json files. Exits with 1 on a breaking change."""
    from perceptdocs.rules import diff

    bundles = diff.read_bundle(old), diff.read_bundle(new)
    click.echo(diff.markdown(*bundles), nl=False)
    sys.exit(1 if diff.needed_step(diff.changes(*bundles)) == "major" else 0)


@commands.command("heatmap")
@click.argument("table", type=PATH)
@click.option("-o", "--output", type=PATH, required=True, metavar="FILE", help="Ends in .png, .svg or .vl.json.")
@click.option("--format", "file_format", type=ChoiceFrom("data.outputs:CHARTS"), help="[default: by the ending of -o]")
@setup_options()
@click.option("--range", "value_range", type=(float, float), metavar="LOW HIGH", help="[default: the data's]")
@click.option("--scheme", default="viridis", show_default=True, type=ChoiceFrom("data.catalog:ordered_schemes"))
@click.option("--lines-only", is_flag=True, help="Leave out the colours.")
@click.option("--base-image", type=PATH, metavar="FILE", help="A picture to stretch under the cells.")
@click.option("--title", help="[default: the name of the value column]")
@click.option("--layout", type=ChoiceFrom("data.fields:LAYOUTS"), help="[default: detected]")
@click.option("--x", metavar="COLUMN", help="In a table of rows, the heading of the column that runs across.")
@click.option("--y", metavar="COLUMN", help="That of the column that runs up or down.")
@click.option("--value", metavar="COLUMN", help="That of the column to draw.")
def _heatmap(setups: "Setups", table: Path, output: Path, file_format: str | None, **given: Any) -> None:
    """Draw a CSV, TSV or xlsx table as a heatmap with rotated lines."""
    from perceptdocs.data import outputs
    from perceptdocs.data.fields import Columns
    from perceptdocs.data.files import check_output, write_whole
    from perceptdocs.figures.heatmap import heatmap_file, prepare

    by_ending = (kind for kind in outputs.CHARTS.values() if output.suffix.lower() in kind.endings)
    if not (kind := outputs.CHARTS[file_format] if file_format else next(by_ending, None)):
        raise InputError(f"{output}: the name must end in .png, .svg or .vl.json, unless --format is given")
    check_output(output, [table, given["base_image"]])
    setup = _here(setups)
    outputs.check_kind(output, kind)
    chosen = Columns(*map(given.pop, Columns._fields))
    made = prepare(table, setup.viewing, width_css_px=setup.width_css_px, chosen=chosen, **given)
    write_whole(output, heatmap_file(made, kind.endings[0]))
    rows, columns = made.field.values.shape
    note(f"Wrote {output}: {columns} × {rows} cells of {made.cell_css_px:g} CSS px.")


@commands.command("check")
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="FILE...")
@setup_options(*FOR_A_CHART, "ignore", "strict", "equal_weight", "site_url")
@click.option(
    "--format", "style", type=ChoiceFrom("checker.command:STYLES"), help="[default: by the ending of -o, or else text]"
)
@click.option("--pages", metavar="PAGES", help="Which pages of a PDF, document or TIFF, or slides, such as 1,3-5.")
@click.option("--all", "lists_all", is_flag=True, help="List every finding of every chart in the text report.")
@click.option("--allow-remote", is_flag=True, help="Fetch data that a spec names by URL.")
@click.option(
    "--timeout", default=MAX_SECONDS, metavar="SECONDS", help=f"For one chart or page. [default: {MAX_SECONDS:g}]"
)
@click.option("--show-roles", is_flag=True, help="Write an HTML page of what each thing was taken for, and why.")
@click.option("--watch", is_flag=True, help="Stay running, and report again on each save.")
@click.option("--fix", is_flag=True, help="Write a corrected Vega-Lite spec to -o, and report on that.")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Where the report goes, or with --fix the spec.")
def _check(setups: "Setups", files: tuple[Path, ...], fix: bool, output: Path | None, **given: Any) -> None:
    """Check the charts in specs, SVGs, PDFs, decks, Word and Writer documents, notebooks, pictures and folders.

    A FILE of - is standard input.
    """
    from perceptdocs.checker.command import run_check, style_for
    from perceptdocs.checker.model.options import Options
    from perceptdocs.checker.model.source import page_ranges

    if (show_roles := given["show_roles"]) and (fix or given["style"] not in (None, "html")):
        raise InputError("--show-roles writes an HTML page, so it cannot go with --fix or another --format")
    style = "html" if show_roles else given["style"] or style_for(None if fix else output)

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
            given["timeout"],
            pictures=style == "html" and not show_roles,
            show_roles=show_roles,
            lists_all=given["lists_all"],
            canvas=canvas,
            strict=setup.get("strict", False),
            config=setup.file_name,
            pages=page_ranges(given["pages"]),
        )

    if not given["watch"]:
        with _exit_on_signals():
            sys.exit(run_check(files, options_for, style, fix, output, note))
    if fix:
        raise InputError("--fix writes one spec and ends, so it cannot go with --watch")
    from perceptdocs.checker.watch import Watcher

    with _exit_on_signals(), suppress(KeyboardInterrupt):
        Watcher(files, options_for, setups, style, output, note).run()
