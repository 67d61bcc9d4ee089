"""Where the site's files are, and where its links lead."""

import html
import re
from urllib.parse import unquote, urlsplit

from support import ROOT


def ids(path):
    return set(re.findall(r' id="([^"]+)"', path.read_text(encoding="utf-8")))


def test_every_released_address_and_heading_is_still_there(site):
    for line in (ROOT / "tests/released/addresses.txt").read_text().splitlines():
        name, *headings = line.split()
        assert (site / name).is_file(), name
        assert not headings or set(headings) <= ids(site / name), name


def test_every_link_names_a_file_by_a_relative_path_so_that_it_works_from_disk(site):
    pages = {path: ids(path) for path in site.rglob("index.html")}
    assert len(pages) > 30
    for page in pages:
        for tag, address in re.findall(r'<(\w+) [^<>]*?\b(?:href|src)="([^"]*)"', page.read_text(encoding="utf-8")):
            link = urlsplit(html.unescape(address))
            if link.scheme:
                assert tag == "a", (page, address)
                continue
            target = (page.parent / unquote(link.path)).resolve() if link.path else page
            assert target.is_file(), (page, address)
            assert target.is_relative_to(site), (page, address)
            assert not link.fragment or link.fragment in pages[target], (page, address)
