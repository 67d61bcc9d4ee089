"""The setup that a command runs with: its flags, over a configuration file's overrides, over that file's own keys."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from perceptdocs.cli import config
from perceptdocs.cli.config import Config, Setting, SettingsByKey
from perceptdocs.data.catalog import rule_named
from perceptdocs.data.displays import DEFAULT_DISPLAY, load_displays
from perceptdocs.data.files import check_output
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.rules.canvas import Canvas, canvas_for, shown_css_px, true_size
from perceptdocs.rules.viewing import Viewing, check_age, display_named, parse_distance_cm, viewing_for


@dataclass
class Setup:
    """One chart's settings. Each is read when it is needed, and a fault in it is blamed on its line."""

    layers: list[SettingsByKey]
    file: Path | None

    @cached_property
    def _settings(self) -> SettingsByKey:
        merged: SettingsByKey = {}
        for layer in self.layers:
            # A hall's distance does not suit a phone.
            if "display" in layer and "display" in merged and layer["display"].value != merged["display"].value:
                merged.pop("distance", None)
            merged |= layer
        return merged

    def get(self, key: str, default: Any = None) -> Any:
        return self._settings[key].value if key in self._settings else default

    @contextmanager
    def _reading(self, key: str, default: Any = None) -> Iterator[Any]:
        with _blamed(self._settings.get(key, Setting(default))) as given:
            yield given

    @cached_property
    def viewing(self) -> Viewing:
        with self._reading("displays") as table:
            known = load_displays(table)
        with self._reading("display", DEFAULT_DISPLAY) as name:
            display = display_named(name, known)
        with self._reading("age") as age:
            age = None if age is None else check_age(age)
        with self._reading("distance") as distance:
            distance_cm = None if distance is None else parse_distance_cm(distance)
            return viewing_for(display, distance_cm, age, grayscale=self.get("grayscale", False))

    @cached_property
    def width_css_px(self) -> float | None:
        viewing = self.viewing
        with self._reading("width") as width:
            return shown_css_px(viewing, width)

    @cached_property
    def canvas(self) -> Canvas:
        viewing, width = self.viewing, self.width_css_px and self.get("width")
        with self._reading("canvas") as canvas:
            return canvas_for(viewing, canvas, width)

    @cached_property
    def background(self) -> color.Rgb | None:
        with self._reading("background") as text:
            return None if text is None else color.parse(text)

    @cached_property
    def ignore(self) -> tuple[str, ...]:
        """The ignored rules of every layer."""
        found = []
        for setting in (layer["ignore"] for layer in self.layers if "ignore" in layer):
            with _blamed(setting) as texts:
                found += [rule_named(name.strip()).id for text in texts for name in text.split(",")]
        return tuple(found)

    @property
    def for_numbers(self) -> tuple[Viewing, color.Rgb, Canvas]:
        return self.viewing, self.background or color.WHITE, self.canvas

    @property
    def in_words(self) -> tuple[Viewing, color.Rgb, Canvas]:
        """The setup for text that people read. They size paper in points, even if they name no canvas."""
        viewing, background, canvas = self.for_numbers
        is_unsized = viewing.display.paper and self.get("canvas") is None and canvas.unit == "px"
        return viewing, background, true_size(viewing) if is_unsized else canvas

    @property
    def file_name(self) -> str | None:
        return config.shown(self.file) if self.file else None


@contextmanager
def _blamed(setting: Setting) -> Iterator[Any]:
    try:
        yield setting.value
    except InputError as error:
        raise InputError(f"{setting.place}: {error}" if setting.place else str(error)) from error


class Setups:
    def __init__(self, flags: Mapping[str, Any], config_file: Path | None, isolated: bool, output: Path | None) -> None:
        if config_file and isolated:
            raise InputError("--config names a file and --isolated refuses all; give only one of them")
        self._flags = {key.replace("_", "-"): Setting(given) for key, given in flags.items() if given not in (None, ())}
        self._named_file, self._searches, self._output = config_file, not isolated, output
        self.files: set[Path] = set()
        """The files of settings that have a say, or would if they were there."""
        self._configs: dict[Path, Config | None] = {}
        self._made: dict[tuple[int, ...], Setup] = {}

    def forget(self) -> None:
        """Drops what was read, so that the files are read again."""
        self._configs, self._made = {}, {}

    def _config(self, folder: Path) -> Config | None:
        """The named configuration, or else the nearest. Files are never merged."""
        if named := self._named_file:
            self.files.add(named)
            self._configs[named] = self._configs.get(named) or config.named(named)
            return self._configs[named]
        for each in (folder, *folder.parents, Path.cwd(), *Path.cwd().parents) if self._searches else ():
            if each not in self._configs:
                self.files.update(each / name for name in config.NAMES)
                self._configs[each] = config.in_folder(each)
            if self._configs[each]:
                return self._configs[each]
        return None

    def of(self, chart: Path) -> Setup:
        chart = config.normal(chart)
        found = self._config(chart.parent)
        layers = [*(found.layers_for(chart) if found else ()), self._flags]
        setup = self._made.setdefault(tuple(map(id, layers)), Setup(layers, found.path if found else None))
        self.files.update(filter(None, [setup.get("displays")]))
        if self._output:
            check_output(self._output, [setup.file, setup.get("displays")])
        return setup
