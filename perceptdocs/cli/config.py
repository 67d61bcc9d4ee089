"""Finds and reads a team's `perceptdocs.toml`, or the `[tool.perceptdocs]` of a `pyproject.toml`."""

import os
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath
from tomllib import loads
from typing import Any, NamedTuple

from perceptdocs.data.files import read_bytes
from perceptdocs.data.text import decode
from perceptdocs.errors import InputError, unknown

NAMES = (".perceptdocs.toml", "perceptdocs.toml", "pyproject.toml")
_TEXT, _SIZE = ((str,), "text in quotes"), ((str, int, float), 'a length such as "85mm"')
_SWITCH, _LIST = ((bool,), "true or false, without quotes"), ((str, list), "a list of text in quotes")
_KEYS: dict[str, tuple[tuple[type, ...], str]] = {
    "display": _TEXT,
    "displays": _TEXT,
    "distance": ((str,), 'a length with its unit, such as "2.5m"'),
    "age": ((int, float), "a number, without quotes"),
    "canvas": _SIZE,
    "width": _SIZE,
    "grayscale": _SWITCH,
    "background": _TEXT,
    "ignore": _LIST,
    "strict": _SWITCH,
    "equal-weight": _SWITCH,
    "site-url": _TEXT,
}


class Setting(NamedTuple):
    value: Any
    place: str = ""
    """Where the setting stands in a file. Empty for a flag."""


SettingsByKey = dict[str, Setting]


@dataclass(frozen=True, eq=False)
class Config:
    path: Path
    base: SettingsByKey
    overrides: list[SettingsByKey]

    def layers_for(self, path: Path) -> list[SettingsByKey]:
        """The layers that apply to a chart. Later ones win."""
        folder = self.path.parent
        inside = [
            PurePosixPath(chart.relative_to(root).as_posix())
            for chart, root in ((path, folder), (path.resolve(), folder.resolve()))
            if chart.is_relative_to(root)
        ]
        chart = inside[0] if inside else PurePosixPath(path.name)
        return [self.base, *(o for o in self.overrides if any(_matches(chart, glob) for glob in o["files"].value))]


def _matches(chart: PurePosixPath, glob: str) -> bool:
    """Whether a pattern covers a chart. A folder covers all it holds, and a bare name matches at any depth."""
    glob = glob.replace("\\", "/").rstrip("/")
    names = [str(path) for path in (chart, *chart.parents)] + list(chart.parts) * ("/" not in glob)
    glob = glob.removeprefix("./").removeprefix("/")
    return any(fnmatchcase(name, each) for name in names for each in {glob, glob.replace("**/", "")})


def normal(path: Path) -> Path:
    """The path made absolute and without `..`, but with its links as the user wrote them."""
    return Path(os.path.normpath(path.absolute()))


def shown(path: Path) -> str:
    try:
        return os.path.relpath(path)
    except ValueError:  # on another drive
        return str(path)


def in_folder(folder: Path) -> Config | None:
    for path in (folder / name for name in NAMES):
        if os.path.isfile(path) and (config := _read(path)):  # noqa: PTH113 (Path.is_file raises in a closed folder)
            return config
    return None


def named(path: Path) -> Config:
    if not (config := _read(normal(path))):
        raise InputError(f"{path}: has no [tool.perceptdocs] table")
    return config


def _read(path: Path) -> Config | None:
    name, is_shared = shown(path), path.name == "pyproject.toml"
    # Another project's file is none of our business, even if it is broken.
    if is_shared and not os.access(path, os.R_OK) and path.exists():
        return None
    content = read_bytes(path, name)
    if is_shared and not re.search(rb"tool\W+perceptdocs|(?m:^)\s*perceptdocs\s*[.=]", content.replace(b"\0", b"")):
        return None
    text = re.sub(r"\r\n?", "\n", decode(content, name))
    try:
        table = loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: is not valid TOML: {error}.{_hint(text, str(error))}") from error
    tool = table.get("tool")
    if isinstance(tool, dict) and "perceptdocs" in tool:
        table = tool["perceptdocs"] if is_shared or len(table) == 1 else table
    elif is_shared:
        return None
    return _config(path, table, _KeyLines(name, text.split("\n")))


def _hint(text: str, error: str) -> str:
    number = re.search(r"line (\d+)", error)
    line = text.split("\n")[int(number[1]) - 1 if number else -1][:500]
    if re.search("[“”‘’]", line):
        return " Use straight quotes."
    if "\xa0" in line:
        return " Retype its spaces: one is a no-break space."
    if re.search(r'".*\\', line):
        return " Write paths with / between folders."
    if line.count('"') % 2:
        return ' Is a quotation mark missing? Write inches as "24in".'
    return " Text needs quotes." if re.search(r"=\s*[^\s\"'\[]", line) else ""


@dataclass
class _KeyLines:
    """Finds the line of a key in the text, as the TOML reader keeps none."""

    name: str
    lines: list[str]

    def of(self, key: str, override: int | None = None) -> str:
        start = self._starts(r"\s*\[\s*tool\.perceptdocs")[:1] or [0]
        if override is not None:
            start = self._starts(r"\s*\[\[(tool\.perceptdocs\.)?overrides")[override:] or start
        found = [n for n in self._starts(rf"[^#]*(?<![\w-]){re.escape(key)}[\"']?\s*[=\].]") if n >= start[0]]
        return f"{self.name}, line {(found or start)[0] + 1}"

    def _starts(self, pattern: str) -> list[int]:
        return [number for number, line in enumerate(self.lines) if re.match(pattern, line)]


def _config(path: Path, table: Any, lines: _KeyLines) -> Config:
    if not isinstance(table, dict):
        raise InputError(f"{lines.of('perceptdocs')}: tool.perceptdocs must be a table")
    tables = table.pop("overrides", [])
    if not isinstance(tables, list) or not all(isinstance(override, dict) for override in tables):
        raise InputError(f"{lines.of('overrides')}: each override is a table headed [[overrides]], with two brackets")
    base, overrides = _layer(path, table, lines, None), [_layer(path, t, lines, n) for n, t in enumerate(tables)]
    for index, override in enumerate(overrides):
        if "files" not in override:
            raise InputError(f'{lines.of("overrides", index)}: this override needs files, such as files = ["talks/"]')
    return Config(path, base, overrides)


def _layer(path: Path, table: dict[str, Any], lines: _KeyLines, override: int | None) -> SettingsByKey:
    keys, layer = _KEYS | ({} if override is None else {"files": _LIST}), {}
    for key, given in table.items():
        place = lines.of(key, override)
        if key not in keys:
            raise InputError(f"{place}: {unknown('key', key, [*keys, *['overrides'] * (override is None)])}")
        types, wanted = keys[key]
        if type(given) not in types or (isinstance(given, list) and not all(isinstance(i, str) for i in given)):
            raise InputError(f"{place}: {key} is {given!r}; it must be {wanted}")
        if isinstance(given, int) and abs(given) > 1e15:
            raise InputError(f"{place}: {key} is too large a number")
        if list in types and isinstance(given, str):
            given = [given]
        layer[key] = Setting(path.parent / given.replace("\\", "/") if key == "displays" else given, place)
    return layer
