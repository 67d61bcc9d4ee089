"""Style sheets: which declarations reach each node, and in what order."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element as Node

import cssselect2
import tinycss2

from perceptdocs.checker.readers.svg.values import length

Declarations = tuple[tuple[str, str, bool], ...]  # name, value, important
_UNLAYERED = 1_000_000  # the rank of rules in no layer, which beat those in any
_DEEPEST = 20  # real sheets nest their rules a few deep
_LONGEST_SELECTOR = 10_000  # nesting can double a selector's length at each level
_DESKTOP = {"hover": "hover", "any-hover": "hover", "pointer": "fine", "any-pointer": "fine", "forced-colors": "none"}
_DESKTOP |= dict.fromkeys(("prefers-reduced-motion", "prefers-contrast"), "no-preference")


class Medium(NamedTuple):
    """A screen that shows the SVG as an image, so that its viewport is the SVG's own."""

    width: float
    height: float
    is_dark: bool


def _blocks(content: Any) -> list[Any]:
    return list(tinycss2.parse_blocks_contents(content or [], skip_comments=True, skip_whitespace=True))


def _declarations(blocks: list[Any]) -> Declarations:
    return tuple(
        (
            item.name if item.name.startswith("--") else item.lower_name,
            tinycss2.serialize([token for token in item.value if token.type != "comment"]).strip(),
            item.important,
        )
        for item in blocks
        if item.type == "declaration"
    )


@lru_cache(maxsize=4096)
def inline_declarations(text: str) -> Declarations:
    return _declarations(_blocks(text))


@lru_cache(maxsize=4096)
def _in_order(rules: tuple[tuple[int, Declarations], ...]) -> Declarations:
    """The declarations of layered rules, weakest first. Among important ones, the layers count backwards."""
    usual = (item for _, found in sorted(rules, key=lambda rule: rule[0]) for item in found if not item[2])
    return (*usual, *(item for _, found in sorted(rules, key=lambda rule: -rule[0]) for item in found if item[2]))


class Sheets:
    def __init__(self, root: Node, medium: Medium) -> None:
        self.medium = medium
        self.unread: list[str] = []
        self.endings: dict[str, Declarations] = {}
        """The last keyframe of each animation."""
        self._layers: dict[str, int] = {}
        self._matcher, self._is_used = cssselect2.Matcher(), False
        for sheet in root.iter("style"):
            if self._applies(sheet.get("media", "")):
                text = "".join(sheet.itertext())
                self._add(tinycss2.parse_stylesheet(text, skip_comments=True, skip_whitespace=True), "", "", 0)
        wrappers = cssselect2.ElementWrapper.from_xml_root(root).iter_subtree() if self._is_used else ()
        matched = ((each.etree_element, self._matcher.match(each)) for each in wrappers)
        self.by_node = {
            node: _in_order(tuple([rule for _, _, pseudo, rule in found if not pseudo])) for node, found in matched
        }

    def _add(self, blocks: list[Any], selector: str, layer: str, depth: int) -> None:
        if selector and (declarations := _declarations(blocks)):
            with suppress(cssselect2.SelectorError):  # a browser drops such a rule too
                for compiled in cssselect2.compile_selector_list(selector):
                    self._matcher.add_selector(compiled, (self._layers.get(layer, _UNLAYERED), declarations))
                    self._is_used = True
        for rule in blocks if depth < _DEEPEST else ():
            prelude = tinycss2.serialize(getattr(rule, "prelude", [])).strip()
            if rule.type == "qualified-rule":
                if selector:
                    nested = (part if "&" in part else f"& {part}" for part in re.split(r",(?![^(]*\))", prelude))
                    prelude = ",".join(nested).replace("&", f":is({selector})")[:_LONGEST_SELECTOR]
                self._add(_blocks(rule.content), prelude, layer, depth + 1)
            elif rule.type == "at-rule":
                self._at_rule(rule, prelude, selector, layer, depth + 1)

    def _at_rule(self, rule: Any, prelude: str, selector: str, layer: str, depth: int) -> None:
        keyword, blocks = rule.lower_at_keyword, _blocks(rule.content)
        if keyword == "layer":
            names = [f"{layer}.{name.strip() or len(self._layers)}" for name in prelude.split(",")]
            for name in names:
                self._layers.setdefault(name, len(self._layers))
            self._add(blocks, selector, names[0], depth)
        elif keyword in ("media", "supports"):
            if self._applies(prelude) if keyword == "media" else not prelude.startswith("not"):
                self._add(blocks, selector, layer, depth)
        elif keyword.endswith("keyframes"):
            for frame in blocks:
                if frame.type == "qualified-rule" and re.search(r"\bto\b|100%", tinycss2.serialize(frame.prelude)):
                    self.endings[prelude] = _declarations(_blocks(frame.content))
        elif keyword in ("container", "scope") or (keyword == "import" and not re.search("font|typekit", prelude)):
            self.unread.append(f"@{keyword} {prelude[:60]}")

    def _applies(self, queries: str) -> bool:
        return any(map(self._matches, queries.lower().split(",")))

    def _matches(self, query: str) -> bool:
        words = set(re.sub(r"\(.*\)", " ", query).split()) - {"only", "and"}
        features = [self._feature(feature) for feature in re.findall(r"\(([^()]*)\)", query)]
        met = words <= {"not", "screen", "all"} and (any if " or " in query else all)(features)
        return met != ("not" in words)

    def _feature(self, text: str) -> bool:
        width, height, is_dark = self.medium
        sides = {"width": width, "height": height}
        known = _DESKTOP | {"prefers-color-scheme": "dark" if is_dark else "light"}
        known["orientation"] = "landscape" if width > height else "portrait"
        name, _, wanted = (part.strip() for part in text.partition(":"))
        if name in known:
            return known[name] == wanted if wanted else known[name] not in ("none", "no-preference")
        if name[4:] in sides:
            text = f"{name[4:]} {'>=' if name.startswith('min') else '<='} {wanted}"
        terms = [term.strip() for term in re.split(r"([<>]=?|[=:])", text)]
        if len(terms) < 3 or not sides.keys() & terms:
            self.unread.append(f"@media ({text[:60]})")
            return False
        sizes = [sides[term] if term in sides else length(term) for term in terms[::2]]
        return all(
            ("<" if a < b else ">" if a > b else "=") in sign.replace(":", "=")
            for a, sign, b in zip(sizes, terms[1::2], sizes[1:], strict=False)
        )
