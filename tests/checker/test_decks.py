import json
import os
import re
import shutil
import time
import zipfile
from http.server import BaseHTTPRequestHandler

import pytest
from charts import ORANGE_GREEN, figure, verdicts
from pptx import Presentation
from pptx.chart.data import CategoryChartData
from pptx.enum.chart import XL_CHART_TYPE
from pptx.util import Pt
from real_tools import ORDERS, QUARTERS, convert_decks
from support import loopback_server, made_once, run

import perceptdocs

pytestmark = pytest.mark.usefixtures("system_fonts")


def add_chart(deck, points):
    slide, data = deck.slides.add_slide(deck.slide_layouts[6]), CategoryChartData()
    data.categories = QUARTERS
    data.add_series("North", ORDERS["North"])
    slide.shapes.add_chart(XL_CHART_TYPE.COLUMN_CLUSTERED, Pt(60), Pt(60), Pt(800), Pt(420), data).chart.font.size = Pt(
        points
    )
    return slide


def charts_in(report):
    return [entry for entry in report["charts"] if entry["kind"] == "chart"]


def new_deck():
    deck = Presentation()
    deck.slide_width, deck.slide_height = Pt(960), Pt(540)
    return deck


@pytest.fixture(scope="module")
def talk(shared_folder):
    return made_once(shared_folder / "talk", "talk.pdf", write_talk)


def write_talk(folder):
    """Words, a hidden table, a chart with large labels, one with small labels, and a picture of a chart."""
    deck = new_deck()
    words = deck.slides.add_slide(deck.slide_layouts[1])
    words.shapes.title.text, words.placeholders[1].text = "Orders", "They rose\nIn every region\nAll year"
    hidden = deck.slides.add_slide(deck.slide_layouts[6])
    hidden._element.set("show", "0")
    for index, cell in enumerate(hidden.shapes.add_table(4, 3, Pt(60), Pt(60), Pt(800), Pt(300)).table.iter_cells()):
        cell.text = str(index)
    add_chart(deck, 28)
    add_chart(deck, 9)
    figure(ORANGE_GREEN).savefig(folder / "chart.png", dpi=200)
    deck.slides.add_slide(deck.slide_layouts[6]).shapes.add_picture(str(folder / "chart.png"), Pt(150), Pt(40), Pt(690))
    deck.save(folder / "talk.pptx")
    convert_decks(folder, "odp", "talk.pptx")
    convert_decks(folder, "pdf", "talk.pptx")


@pytest.mark.parametrize("ending", ["pptx", "odp", "pdf"])
def test_findings_name_the_slide_and_the_points_to_type(talk, ending):
    charts = charts_in(perceptdocs.check(talk / f"talk.{ending}", "lecture-hall"))
    assert [chart["page"] for chart in charts] == (
        [2, 3, 4] if ending == "pdf" else [3, 4, 5]
    )  # without the hidden one
    large, small, picture = charts
    assert [verdicts(large)["text-legible"], verdicts(picture)["color-distinct"]] == ["pass", "error"]
    (text,) = [finding for finding in small["findings"] if finding["rule"] == "text-legible"]
    assert text["measured"] == pytest.approx(9 * 1920 / 960, rel=1e-4)  # LibreOffice rounds the page to 0.01 mm
    assert text["message"].startswith("Text of 9 pt")
    assert text["fix"] == "Set the font size to at least 26.5 pt."  # 53 px of 1920, on a slide of 960 pt


def test_the_text_report_says_slide_and_nothing_is_left_behind(talk, tmp_path):
    before = sorted(talk.iterdir())
    options = ("--pages", "4", "--display", "lecture-hall")
    done = run("check", "talk.pptx", *options, cwd=talk, status=1, HOME=tmp_path, TMPDIR=tmp_path)
    assert "error   text-legible: small text on slide 4\n" in done.stdout
    assert sorted(talk.iterdir()) == before
    assert not [path for path in tmp_path.rglob("*") if re.search("(?i)libreoffice|perceptdocs", path.name)]


def rewritten(source, target, change, extra=()):
    with zipfile.ZipFile(source) as given, zipfile.ZipFile(target, "w") as copy:
        for name in given.namelist():
            copy.writestr(name, change(name, given.read(name)))
        for name in extra:
            copy.writestr(name, "x")
    return target


def test_linked_pictures_are_neither_fetched_nor_read(talk, tmp_path):
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

        do_HEAD = do_OPTIONS = do_PROPFIND = do_GET

    def linked(address):
        def change(name, data):
            if name == "content.xml":
                return re.sub(rb'href="Pictures/[^"]*\.png"', f'href="{address}"'.encode(), data)
            if name.endswith("slide5.xml.rels"):
                return re.sub(rb'Target="../media/[^"]*"', f'Target="{address}" TargetMode="External"'.encode(), data)
            return data.replace(b"r:embed", b"r:link") if name.endswith("slide5.xml") else data

        return change

    with loopback_server(Handler) as origin:
        for ending in ("pptx", "odp"):
            for name, address in (("remote", f"{origin}/a.png"), ("local", (talk / "chart.png").as_uri())):
                rewritten(talk / f"talk.{ending}", tmp_path / f"{name}.{ending}", linked(address))
        report = json.loads(run("check", tmp_path, "--pages", "3,5", "--format", "json").stdout)
    assert [chart["page"] for chart in charts_in(report)] == [3] * 4
    assert requests == []
    assert all("A linked picture was left out of slide 5" in " ".join(chart["notes"]) for chart in charts_in(report))
    alone = run("check", "local.pptx", "--pages", "5", cwd=tmp_path, status=2).stderr
    assert "nothing could be judged. A linked picture was left out of slide 5" in alone


def stand_in(folder, script):
    """A program in LibreOffice's place. Returns the PATH that finds it first."""
    (folder / "bin").mkdir()
    (folder / "bin/soffice").write_text(f"#!/bin/sh\n{script}\n")
    (folder / "bin/soffice").chmod(0o755)
    return f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture
def deck(tmp_path):
    add_chart(made := new_deck(), 9)
    made.save(tmp_path / "talk.pptx")
    return tmp_path / "talk.pptx"


@pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")
def test_libreoffice_gets_no_macros_and_a_time_limit(deck, tmp_path):
    path = rewritten(deck, tmp_path / "macros.pptx", lambda _, data: data, ["ppt/vbaProject.bin", "Basic/a.xml"])
    script = f"cp -r . {tmp_path}/given; (sleep 2; touch {tmp_path}/alive) & wait"
    done = run("check", path, "--timeout", "1", status=2, PATH=stand_in(tmp_path, script))
    assert "macros.pptx: took LibreOffice longer than the limit" in done.stderr
    assert sorted(zipfile.ZipFile(tmp_path / "given/deck.pptx").namelist()) == sorted(zipfile.ZipFile(deck).namelist())
    settings = (tmp_path / "given/profile/user/registrymodifications.xcu").read_text()
    assert '"DisableMacrosExecution"><value>true' in settings
    time.sleep(1.5)
    assert not (tmp_path / "alive").exists()


def test_without_libreoffice_it_says_how_to_export(deck, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    with pytest.raises(ValueError, match=r"talk\.pptx: .*LibreOffice was not found.*export it as a PDF \(File"):
        perceptdocs.check(deck)


def test_bad_decks_are_refused_before_libreoffice_starts(deck, tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: pytest.fail("it was looked for"))
    (tmp_path / "cut.pptx").write_bytes(deck.read_bytes()[:9000])
    (tmp_path / "locked.pptx").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(999))
    (tmp_path / "empty.pptx").touch()
    archives = {
        "locked.odp": {"META-INF/manifest.xml": "<manifest:encryption-data/>"},
        "sums.xlsx": {"xl/workbook.xml": ""},
        "long.pptx": {"ppt/presentation.xml": '<p:sldId id="1" r:id="a"/>' * 2001},
        "packed.pptx": {"ppt/presentation.xml": " " * (101 * 2**20)},
    }
    for name, members in archives.items():
        with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for member, content in members.items():
                archive.writestr(member, content)
    causes = {"cut.pptx": "cut off", "locked.pptx": "encrypted", "empty.pptx": "empty", "locked.odp": "encrypted"}
    causes |= {"sums.xlsx": "export it as a PDF", "long.pptx": "2,001 slides", "packed.pptx": "limit of 100 MB"}
    for name, cause in causes.items():
        with pytest.raises(ValueError, match=f"{name}: .*{cause}"):
            perceptdocs.check(tmp_path / name)


def test_shows_templates_and_decks_with_macros_in_a_folder_are_judged(deck, tmp_path):
    usual = b"openxmlformats-officedocument.presentationml.presentation.main"
    kinds = {
        "potx": usual.replace(b"presentation.main", b"template.main"),
        "ppsx": usual.replace(b"presentation.main", b"slideshow.main"),
        "pptm": b"ms-powerpoint.presentation.macroEnabled.main",
    }
    (tmp_path / "in").mkdir()
    for ending, kind in kinds.items():
        rewritten(deck, tmp_path / f"in/a.{ending}", lambda _, data, kind=kind: data.replace(usual, kind))
    charts = charts_in(json.loads(run("check", ".", "--format", "json", cwd=tmp_path / "in", status=None).stdout))
    assert [(chart["path"], "text-legible" in verdicts(chart)) for chart in charts] == [(f"a.{k}", True) for k in kinds]
