"""The options that commands share. Defaults and choices are looked up only when needed, as that is slow."""

from collections.abc import Callable, Iterable
from functools import cached_property, wraps
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import click

Decorator = Callable[[Callable[..., None]], Callable[..., None]]
PATH = click.Path(path_type=Path)
FOR_A_CHART = ("canvas", "grayscale", "background")


def constant(dotted_name: str) -> Any:
    """A constant of this package, by its module and name, such as `data.displays:DEFAULT_DISPLAY`."""
    return resolve_name(f"perceptdocs.{dotted_name}")


class ChoiceFrom(click.Choice[str]):
    def __init__(self, dotted_name: str) -> None:
        self._dotted_name, self.case_sensitive = dotted_name, True

    @cached_property
    def choices(self) -> Iterable[str]:  # type: ignore[override]
        found = constant(self._dotted_name)
        return tuple(found() if callable(found) else found)


class _Option(click.Option):
    def __init__(self, *names: Any, usual: Callable[[], object], **settings: Any) -> None:
        super().__init__(*names, **settings)
        self._usual = usual

    def get_help_extra(self, ctx: click.Context) -> Any:
        usual = self._usual()
        return {"default": f"{usual:g}" if isinstance(usual, float) else str(usual)}


def option_with_usual(*names: str, usual: Callable[[], object], **settings: Any) -> Decorator:
    """An option whose help names the value that applies when it is left out."""
    return click.option(*names, cls=_Option, usual=usual, **settings)


def format_option(*choices: str) -> Decorator:
    return click.option("--format", "style", type=click.Choice(choices), default=choices[0], show_default=True)


displays_option = click.option("--displays", type=PATH, metavar="FILE", help="A table of your own displays.")
# Each is also a key of the configuration file, so none has a default of its own.
_SETTINGS: dict[str, Decorator] = {
    "display": option_with_usual(
        "--display",
        metavar="ID",
        help="A preset, or one of --displays.",
        usual=lambda: constant("data.displays:DEFAULT_DISPLAY"),
    ),
    "displays": displays_option,
    "distance": click.option(
        "--distance", metavar="LENGTH", help="Such as 60cm, 2.5m or 8ft. [default: the display's]"
    ),
    "age": option_with_usual(
        "--age",
        type=float,
        metavar="N",
        help="The oldest reader.",
        usual=lambda: constant("data.catalog:value")("setup.default_age"),
    ),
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


def setup_options(*more: str) -> Decorator:
    """Turn the options that a configuration file may also set into one `setups` argument."""
    keys = ("display", "displays", "distance", "age", "width", *more)

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @click.option("--config", type=PATH, metavar="FILE", help="[default: the nearest perceptdocs.toml]")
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
