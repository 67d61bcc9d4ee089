"""What the theme needs from MkDocs beyond templates. The build copies this file beside the staged pages."""

import json
import re
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from mkdocs.exceptions import PluginError

_FOLDER_LINK = re.compile(r'(<a [^>]*?href=")((?![\w+.-]+:|/)[^"#?]*?(?:/|(?<![^/"])\.\.?))(?=["#?])')
_UNSEARCHED = re.compile(r"(?s)<(svg|table class=\"data\"|select|pre)\b.*?</(?:svg|table|select|pre)>")
_INLINE = {"a", "b", "code", "em", "span", "strong"}
_sections: list[dict[str, str]] = []


class _Sections(HTMLParser):
    """A page's text under each of its headings, without what is marked `data-search-exclude`."""

    def __init__(self, url: str) -> None:
        super().__init__()
        self.url, self.found, self.field = url, [{"location": url, "title": "", "text": ""}], "text"
        self.skipped: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in self.skipped or (not self.skipped and "data-search-exclude" in dict(attrs)):
            self.skipped.append(tag)
        elif tag in ("h1", "h2") and not self.skipped:
            self.field = "title"
            if tag == "h2":
                self.found.append({"location": f"{self.url}#{dict(attrs)['id']}", "title": "", "text": ""})

    def handle_endtag(self, tag: str) -> None:
        if tag in self.skipped:
            self.skipped.pop()
        elif tag in ("h1", "h2"):
            self.field = "text"
        elif tag not in _INLINE:
            self.handle_data(" ")

    def handle_data(self, data: str) -> None:
        if not self.skipped:
            self.found[-1][self.field] += data


def on_pre_build(**_: Any) -> None:
    _sections.clear()


def on_page_content(html: str, page: Any, **_: Any) -> str:
    """Tables and code may scroll sideways, so the keyboard must reach them."""
    if not page.toc.items:  # the menu lists what lies under a page's title
        from perceptdocs.site.sources import PROSE  # late, so that MkDocs alone can build the staged pages

        raise PluginError(f"{PROSE / page.file.src_uri}, line 1: the page has no title; begin it with '# Its title'")
    parser = _Sections(page.url)
    parser.feed(_UNSEARCHED.sub("", html))
    parser.found[0]["keywords"] = page.meta.get("keywords", "")
    _sections.extend({key: " ".join(text.split()) for key, text in found.items()} for found in parser.found)
    scroller = r'<div class="scroller" role="group" aria-label="Table" tabindex="0">\g<0></div>'
    return re.sub(r"(?s)<table>.*?</table>", scroller, html).replace("<pre>", '<pre tabindex="0">')


def on_post_page(output: str, **_: Any) -> str:
    """From disk, a link to a folder would show its listing. On a server, a script shortens these again."""
    return _FOLDER_LINK.sub(lambda link: f"{link[1]}{link[2].rstrip('/')}/index.html", output)


def on_post_build(config: Any, **_: Any) -> None:
    site = Path(config.site_dir)
    (site / "search").mkdir(exist_ok=True)
    (site / "search" / "search_index.json").write_text(json.dumps({"docs": _sections}), encoding="utf-8")
    (site / "sitemap.xml.gz").unlink(missing_ok=True)  # it carries the date of the build
