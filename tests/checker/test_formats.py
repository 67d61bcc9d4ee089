"""Every format that a chart may come in is judged, or named with what to export."""

import base64
import gzip
import io
import json
import struct
import zipfile

import numpy as np
import pytest
from charts import ORANGE_GREEN, figure, plot, verdict, verdicts
from PIL import Image, ImageCms
from support import run

import perceptdocs
from perceptdocs.checker.run.graphics import NativeGraphics

decode = NativeGraphics().decode_picture


def saved(image, kind, **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def drawn(colors):
    figure(colors).savefig(file := io.BytesIO(), format="png")
    return Image.open(file).convert("RGB")


@pytest.fixture(scope="module")
def chart():
    return drawn(ORANGE_GREEN)


@pytest.mark.parametrize(
    ("kind", "mode", "options", "is_lossy"),
    [
        ("TIFF", "RGB", {}, False),
        ("TIFF", "RGBA", {"compression": "tiff_lzw"}, False),
        ("TIFF", "CMYK", {"compression": "tiff_adobe_deflate"}, False),
        ("TIFF", "RGB", {"big_tiff": True}, False),
        ("TIFF", "RGB", {"compression": "jpeg", "quality": 95}, True),
        ("AVIF", "RGB", {"quality": 90, "speed": 10}, True),
        ("BMP", "RGB", {}, False),
        ("GIF", "RGB", {}, False),
    ],
    ids=str,
)
def test_pictures_are_judged(tmp_path, chart, kind, mode, options, is_lossy):
    (tmp_path / "chart").write_bytes(content := saved(chart.convert(mode), kind, **options))
    picture = decode(content)
    assert picture.is_lossy == is_lossy
    assert np.abs(picture.rgba[..., :3].astype(int) - chart).mean() <= (2 if is_lossy or kind == "GIF" else 0)
    assert verdict(tmp_path / "chart", "color-distinct") == "error"
    (tmp_path / "chart").write_bytes(content[: len(content) // 2])
    with pytest.raises(ValueError, match=f"chart: is not a whole {kind} picture"):
        perceptdocs.check(tmp_path / "chart")


def tiff(samples, photometric, order="<"):
    """One row of sixteen-bit pixels, written from the TIFF 6.0 specification."""
    samples = np.array(samples, f"{order}u2")
    width, channels = samples.shape
    tags = {256: width, 257: 1, 258: 16, 259: 1, 262: photometric, 273: 8, 277: channels, 278: 1, 279: samples.nbytes}
    entries = b"".join(struct.pack(f"{order}HHIHH", tag, 3, 1, number, 0) for tag, number in tags.items())
    header = (b"II" if order == "<" else b"MM") + struct.pack(f"{order}HI", 42, 8 + samples.nbytes)
    return header + samples.tobytes() + struct.pack(f"{order}H", len(tags)) + entries + bytes(4)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (tiff([[0], [0x4040], [0xFFFF]], 1), [[0] * 3, [0x40] * 3, [255] * 3]),
        (tiff([[0], [0x4040], [0xFFFF]], 1, ">"), [[0] * 3, [0x40] * 3, [255] * 3]),
        (tiff([[0], [0x4040], [0xFFFF]], 0), [[255] * 3, [0xBF] * 3, [0] * 3]),
        (tiff([[0x1212, 0x8080, 0xFFFF]], 2), [[0x12, 0x80, 255]]),
        (tiff([[0xFFFF, 0, 0, 0], [0, 0, 0, 0xFFFF]], 5), [[0, 255, 255], [0, 0, 0]]),
        (saved(Image.fromarray(np.array([[0, 0.2, 1]], "f4")), "TIFF"), [[0] * 3, [51] * 3, [255] * 3]),
    ],
    ids=["gray", "big-endian", "white-is-zero", "rgb", "cmyk", "float"],
)
def test_deep_tiffs_are_scaled(content, expected):
    assert decode(content).rgba[0, :, :3].tolist() == expected


def test_a_tiff_in_lab_and_one_of_measurements():
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("LAB")).tobytes()
    middle_gray = saved(Image.new("LAB", (1, 1), (128, 128, 128)), "TIFF", icc_profile=profile)
    assert decode(middle_gray).rgba[0, 0].tolist() == pytest.approx([119, 119, 119, 255], abs=1)  # L* 50
    with pytest.raises(ValueError, match="TIFF of measurements"):
        decode(saved(Image.fromarray(np.array([[-4, 900]], "f4")), "TIFF"))


def test_a_tiff_is_printed_at_its_own_resolution(tmp_path, chart):
    chart.convert("CMYK").save(tmp_path / "a.tif", resolution_unit=3, resolution=200 / 2.54)  # per cm
    notes = " ".join(perceptdocs.check(tmp_path / "a.tif", "print")["charts"][0]["notes"])
    assert f"printed {chart.width / 200:.3g} in wide, at its own 200 dpi" in notes
    assert "CMYK and has no colour profile" in notes


def test_each_page_of_a_tiff_is_judged_and_the_first_frame_of_an_animation(tmp_path, chart):
    clear, thumbnail = drawn(["#0072b2", "#000000"]), chart.resize((64, 48))
    thumbnail.encoderinfo = {"tiffinfo": {254: 1}}
    chart.save(tmp_path / "a.tif", save_all=True, append_images=[thumbnail, clear])
    charts = perceptdocs.check(tmp_path / "a.tif")["charts"]
    assert [(each["page"], verdicts(each)["color-distinct"]) for each in charts] == [(1, "error"), (2, "pass")]
    assert perceptdocs.check(tmp_path / "a.tif", pages=2)["charts"] == charts[1:]
    chart.save(tmp_path / "a.gif", save_all=True, append_images=[clear])
    (first,) = perceptdocs.check(tmp_path / "a.gif")["charts"]
    assert (verdicts(first)["color-distinct"], "only its first frame" in first["notes"][-1]) == ("error", True)


def archive(*names):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as made:
        for name in names:
            made.writestr(name, "")
    return file.getvalue()


# The first bytes of each are those of its specification.
UNREADABLE = {
    "a.emf": (struct.pack("<II", 1, 108) + bytes(32) + b" EMF" + bytes(64), "an EMF drawing"),
    "a.wmf": (b"\xd7\xcd\xc6\x9a" + bytes(40), "a WMF drawing"),
    "a.eps": (b"%!PS-Adobe-3.0 EPSF-3.0\n%%Title: %PDF-1.4 \xe9\n", "an EPS or PostScript file"),
    "preview.eps": (b"\xc5\xd0\xd3\xc6" + bytes(26), "an EPS or PostScript file"),
    "a.heic": (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic" + bytes(99), "a HEIC picture"),
    "a.svgz": (gzip.compress(b"<svg/>"), "compressed with gzip"),
    "a.fig": (b"MATLAB 5.0 MAT-file, Platform: GLNXA64", "a MATLAB file"),
    "a.key": (archive("Index/Document.iwa"), "a Keynote"),
    "a.xlsx": (archive("xl/workbook.xml", "xl/charts/chart1.xml"), "an Excel workbook"),
    "plotly.json": (b'{"data": [{"y": [1, 2], "type": "bar"}], "layout": {}}', "a Plotly figure"),
    "plotly.html": (b'<html><script>Plotly.newPlot("a", [])</script>', "an HTML page"),
    "bokeh.html": (b"<!DOCTYPE html><script>root.Bokeh.embed.embed_items(a, b)</script>", "an HTML page"),
    "noise.tif": (np.random.default_rng(0).bytes(999), "not a Vega-Lite or Vega spec, an SVG"),
}


@pytest.mark.parametrize("name", UNREADABLE)
def test_what_cannot_be_read_is_named_by_its_content(tmp_path, name):
    content, kind = UNREADABLE[name]
    (tmp_path / "chart").write_bytes(content)
    with pytest.raises(ValueError, match=f"chart: is {kind}.*[Ee]xport .*(PDF|PNG|SVG)"):
        perceptdocs.check(tmp_path / "chart")


def test_a_folder_lists_what_may_be_a_chart_and_does_not_fail_for_it(tmp_path):
    files = {name: content for name, (content, _) in UNREADABLE.items()} | {"cut.ppsx": archive("ppt/a.xml")[:30]}
    others = {"data.xlsx": archive("xl/workbook.xml"), "other.key": b"a = 1", "index.html": b"<html><svg/></html>"}
    others |= {"rows.json": b'{"data": [{"x": 1}]}', "notes.txt": b"%!"}
    for name, content in (files | others | {"good.vl.json": json.dumps(plot()).encode()}).items():
        (tmp_path / name).write_bytes(content)
    drawn(["#0072b2", "#000000"]).save(tmp_path / "good.tiff")
    charts = json.loads(run("check", ".", "--format", "json", cwd=tmp_path).stdout)["charts"]
    assert [chart["path"] for chart in charts if chart["findings"]] == ["good.tiff", "good.vl.json"]
    assert [chart["path"] for chart in charts if not chart["findings"]] == sorted(files)
    report = run("check", ".", cwd=tmp_path).stdout
    assert "a.eps and preview.eps: not judged\n  note    It is an EPS or PostScript file" in report
    assert [name for name in files if name not in report] == []
    for arguments in ((".", "a.eps"), ("a.eps", ".")):
        assert "perceptdocs: a.eps: is an EPS" in run("check", *arguments, cwd=tmp_path, status=2).stderr


def test_a_lossless_avif():
    """Made by libavif's `avifenc --lossless`, from four pixels of #0072b2."""
    content = base64.b64decode(
        "AAAAIGZ0eXBhdmlmAAAAAGF2aWZtaWYxbWlhZk1BMUEAAADybWV0YQAAAAAAAAAoaGRscgAAAAAAAAAAcGljdAAAAAAAAAAAAAAA"
        "AGxpYmF2aWYAAAAADnBpdG0AAAAAAAEAAAAeaWxvYwAAAABEAAABAAEAAAABAAABGgAAAB8AAAAoaWluZgAAAAAAAQAAABppbmZl"
        "AgAAAAABAABhdjAxQ29sb3IAAAAAamlwcnAAAABLaXBjbwAAABRpc3BlAAAAAAAAAAIAAAACAAAAEHBpeGkAAAAAAwgICAAAAAxh"
        "djFDgSAAAAAAABNjb2xybmNseAABAA0AAIAAAAAXaXBtYQAAAAAAAAABAAEEAQKDBAAAACdtZGF0EgAKBzgANhAQ0AIyEhAAAAAP"
        "+kcjcx1yCs9avwhF8A=="
    )
    assert (decode(content).is_lossy, decode(content).rgba[0, 0].tolist()) == (False, [0x00, 0x72, 0xB2, 255])
