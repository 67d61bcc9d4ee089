import json
import os
import re
import shutil
import zipfile
from http.server import BaseHTTPRequestHandler

import pytest
from charts import ORANGE_GREEN, figure, verdicts
from real_tools import convert_decks
from support import loopback_server, made_once, run

import perceptdocs

pytestmark = pytest.mark.usefixtures("system_fonts")

SCHEMAS = "http://schemas.openxmlformats.org"
RELATIONS = f"{SCHEMAS}/officeDocument/2006/relationships"
PAGE_BREAK = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>'
PROSE = "<w:p><w:r><w:t>Orders rose in every region.</w:t></w:r></w:p>"


def picture(source='r:embed="chart"'):
    size = 'cx="5080000" cy="3175000"'
    return (
        f"<w:p><w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr id='1' name='Chart'/><a:graphic>"
        f'<a:graphicData uri="{SCHEMAS}/drawingml/2006/picture"><pic:pic><pic:nvPicPr><pic:cNvPr id="1" name="Chart"/>'
        f"<pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip {source}/><a:stretch><a:fillRect/></a:stretch>"
        f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/>'
        "</pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r></w:p>"
    )


def field(*pieces):
    """A piece is a part of the code, or else a whole field within it."""
    code = "".join(p if p.startswith("<") else f"<w:r><w:instrText>{p}</w:instrText></w:r>" for p in pieces)
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{step}"/></w:r>' for step in ("begin", "separate", "end"))
    return f"{begin}{code}{separate}<w:r><w:t>Saved</w:t></w:r>{end}"


def docx(path, body, png=b"", link=""):
    """A document on pages of 720 by 540 pt, which is also the size of a slide."""

    def relations(*links):
        return f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{"".join(links)}</Relationships>'

    spaces = {"w": "wordprocessingml/2006/main", "r": "officeDocument/2006/relationships", "a": "drawingml/2006/main"}
    spaces |= {"wp": "drawingml/2006/wordprocessingDrawing", "pic": "drawingml/2006/picture"}
    declared = " ".join(f'xmlns:{prefix}="{SCHEMAS}/{name}"' for prefix, name in spaces.items())
    main = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
    members = {
        "[Content_Types].xml": f'<Types xmlns="{SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="png" ContentType="image/png"/>'
        f'<Override PartName="/word/document.xml" ContentType="{main}"/></Types>',
        "_rels/.rels": relations(
            f'<Relationship Id="a" Type="{RELATIONS}/officeDocument" Target="word/document.xml"/>'
        ),
        "word/_rels/document.xml.rels": relations(
            f'<Relationship Id="chart" Type="{RELATIONS}/image" Target="media/a.png"/>' * bool(png),
            f'<Relationship Id="link" Type="{RELATIONS}/image" Target="{link}" TargetMode="External"/>' * bool(link),
        ),
        "word/document.xml": f"<w:document {declared}><w:body>{body}"
        '<w:sectPr><w:pgSz w:w="14400" w:h="10800" w:orient="landscape"/></w:sectPr></w:body></w:document>',
    }
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in (members | ({"word/media/a.png": png} if png else {})).items():
            archive.writestr(name, content)
    return path


@pytest.fixture(scope="module")
def papers(shared_folder):
    return made_once(shared_folder / "papers", "report.odt", write_papers)


def write_papers(folder):
    figure(ORANGE_GREEN).savefig(png := folder.with_suffix(".png"), dpi=150)
    docx(folder / "report.docx", PROSE + PAGE_BREAK + picture(), png.read_bytes())
    docx(folder / "letter.docx", PROSE)
    shutil.copy(folder / "report.docx", folder / "~$report.docx")
    convert_decks(folder, "odt", "report.docx")
    shutil.rmtree(folder / "profile")


def test_documents_in_a_folder_are_printed_pages_and_nothing_is_left_behind(papers, tmp_path):
    before, options = sorted(papers.iterdir()), ("--display", "lecture-hall", "--format", "json")
    done = run("check", ".", *options, cwd=papers, status=1, HOME=tmp_path, TMPDIR=tmp_path)
    charts = json.loads(done.stdout)["charts"]
    assert [(chart["path"], chart["page"]) for chart in charts] == [("report.docx", 2), ("report.odt", 2)]
    for chart in charts:
        assert verdicts(chart)["color-distinct"] == "error"
        assert "Taken at its own size, 10 in wide" in " ".join(chart["notes"])
        assert "slide" not in " ".join(chart["notes"])
    assert sorted(papers.iterdir()) == before
    assert not [path for path in tmp_path.rglob("*") if re.search("(?i)libreoffice|perceptdocs", path.name)]


def test_nothing_outside_a_document_is_fetched(papers, tmp_path):
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

        do_HEAD = do_OPTIONS = do_PROPFIND = do_GET

    with loopback_server(Handler) as origin:
        fields = field("INCLUDE", f'PICTURE "{origin}/b.png" \\d') + field(f'INCLUDETEXT "{origin}/c.docx"')
        docx(tmp_path / "a.docx", f"<w:p>{fields}</w:p>" + picture('r:link="link"'), link=f"{origin}/a.png")
        section = f'<text:section text:name="s"><text:section-source xlink:href="{origin}/d.odt"/></text:section>'
        with zipfile.ZipFile(papers / "report.odt") as given, zipfile.ZipFile(tmp_path / "a.odt", "w") as copy:
            for name in given.namelist():
                content = re.sub(rb'href="Pictures/[^"]*"', f'href="{origin}/a.png"'.encode(), given.read(name))
                copy.writestr(name, content.replace(b"</office:text>", f"{section}</office:text>".encode()))
        charts = json.loads(run("check", "a.docx", "a.odt", "--format", "json", cwd=tmp_path, status=2).stdout)
    assert requests == []
    assert [json.dumps(chart).count("A linked picture was left out, as") for chart in charts["charts"]] == [1, 1]


@pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")
def test_libreoffice_gets_only_the_fields_that_stay_inside_and_may_lack_writer(tmp_path):
    fields = field("PA", "GE") + field("DDE", "AUTO a b") + field(field('QUOTE "LINK"'), " a.xlsx")
    fields += field("REF a", field("INCLUDETEXT a.txt")) + '<w:fldSimple w:instr="DATABASE \\d a.mdb"/>'
    docx(tmp_path / "a.docx", f'<w:p>{fields}</w:p><w:altChunk r:id="chart"/>')
    (tmp_path / "soffice").write_text(f"#!/bin/sh\ncp document.docx {tmp_path}/given.docx\n")
    (tmp_path / "soffice").chmod(0o755)
    done = run("check", "a.docx", cwd=tmp_path, status=2, PATH=f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    assert "a.docx: LibreOffice could not open it, or lacks Writer. Instead, export it as a PDF" in done.stderr
    given = zipfile.ZipFile(tmp_path / "given.docx").read("word/document.xml").decode()
    assert re.findall(r'instr(?:Text>|=")([^<"]+)', given) == ["PA", "GE", "REF a"]
    assert (given.count("Saved"), "altChunk" in given) == (6, False)


def test_without_libreoffice_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    with pytest.raises(ValueError, match=r"a\.docx: is a document, and LibreOffice was not found.*with Writer"):
        perceptdocs.check(docx(tmp_path / "a.docx", PROSE))
