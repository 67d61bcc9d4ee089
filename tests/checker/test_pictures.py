import io
import re
import struct
import zlib

import numpy as np
import pytest
import vl_convert
from charts import OKABE_ITO, ORANGE_GREEN, figure, findings, font_size, plot, verdict, verdicts
from coloraide import Color
from PIL import Image, ImageDraw, ImageFont, ImageOps

import perceptdocs

DARK = dict.fromkeys(("figure.facecolor", "axes.facecolor"), "#1e1e1e") | {"grid.color": "#4a4a4a"}
DARK |= dict.fromkeys(("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color"), "#eeeeee")
QUICK_PNG = {"format": "png", "pil_kwargs": {"compress_level": 1}}
TOLD = ("text-legible", "grid-strength", "color-distinct", "detail-visible")


def picture(*arguments, dpi=96, transparent=False, **style):
    (chart := figure(*arguments, **style)).set_layout_engine("constrained")  # again, at this resolution
    chart.savefig(buffer := io.BytesIO(), dpi=dpi, transparent=transparent, **QUICK_PNG)
    return Image.open(buffer).convert("RGBA" if transparent else "RGB")


def saved(folder, image, name="a.png", **options):
    image.save(folder / name, **options)
    return folder / name


def told_of(chart):
    return [verdicts(chart)[rule] for rule in TOLD]


def told(path, **options):
    return told_of(perceptdocs.check(path, **options)["charts"][0])


def faults(dark):
    pale, heavy, faint = ("#444444", "white", "#1f1f1f") if dark else ("#cccccc", "black", "#fefefe")
    return {
        "none": ({}, None),
        "tiny": ({"xtick.labelsize": 4, "ytick.labelsize": 4}, ("text-legible", "error")),
        "pale": ({"xtick.labelcolor": pale, "ytick.labelcolor": pale}, ("text-legible", "error")),
        "heavy": ({"grid.color": heavy, "grid.linewidth": 1.5}, ("grid-strength", "warning")),
        "twins": ({"colors": ORANGE_GREEN}, ("color-distinct", "error")),
        "faint": ({"colors": ("#e69f00", faint)}, ("detail-visible", "error")),
    }


@pytest.mark.parametrize("fault", faults(False))
@pytest.mark.parametrize(("kind", "dark"), [("line", False), ("line", True), ("bar", False), ("scatter", True)])
def test_one_chart_as_svg_pdf_and_png_gets_the_same_verdicts(tmp_path, kind, dark, fault):
    style, failure = faults(dark)[fault]
    chart = figure(kind=kind, **(DARK if dark else {}) | style)
    expected = [(dict.fromkeys(TOLD, "pass") | dict([failure] if failure else []))[rule] for rule in TOLD]
    found = {}
    for name, dpi in (("a.svg", 96), ("a.pdf", 96), ("a.png", 96), ("twice.png", 192)):
        chart.savefig(tmp_path / name, dpi=dpi, **QUICK_PNG if name.endswith("png") else {})
        found[name] = told(tmp_path / name, width_css_px=576)
    if fault == "faint":  # a picture may then have only one colour to go by
        assert {found[name].pop(2) for name in found} <= {"pass", "cannot-tell"}
        del expected[2]
    if fault == "tiny" and found["a.png"][0] == "warning":  # digits four pixels tall may be too close to call
        assert "too close to call" in findings(tmp_path / "a.png", "text-legible")[0]["message"]
        found["a.png"][0] = "error"
    assert found == dict.fromkeys(found, expected)


@pytest.mark.parametrize(
    ("spec", "display"),
    [
        (plot("line", ORANGE_GREEN), "desktop"),
        (plot("circle", OKABE_ITO[:5]), "desktop"),
        (plot({"type": "circle", "size": 200, "opacity": 1}, OKABE_ITO[:3]), "desktop"),
        (plot("line", OKABE_ITO[4:6], config={"axis": {"gridColor": "#eee", "tickCount": 3}}), "lecture-hall"),
    ],
)
@pytest.mark.parametrize(("scale", "endings"), [(1, ["png"]), (2, ["png", "jpg", "webp"])])
def test_pictures_at_any_scale_get_their_specs_verdicts(tmp_path, spec, display, scale, endings):
    sized = spec | {"width": 400, "height": 300, "autosize": {"type": "fit", "contains": "padding"}}
    image = Image.open(io.BytesIO(vl_convert.vegalite_to_png(sized, scale=scale))).convert("RGB")
    *others, detail = told(sized, display=display)
    for ending in endings:
        path = saved(tmp_path, image, f"a.{ending}", quality=90, lossless=True, method=0)
        charts = {name: perceptdocs.check(path, name, width_css_px=400)["charts"][0] for name in {display, "desktop"}}
        # Compression wipes out what is faintest.
        assert told_of(charts[display]) == [*others, "cannot-tell" if ending == "jpg" else detail], ending
        assert charts["desktop"]["notes"] == []
        (note,) = perceptdocs.check(path)["charts"][0]["notes"]
        assert re.search(f"{400 * scale} CSS px wide.*twice the scale, --width {200 * scale}", note)


@pytest.mark.parametrize("points", [5, 7, 10, 16])
@pytest.mark.parametrize("dpi", [96, 192])
def test_the_height_of_text_is_measured(tmp_path, points, dpi):
    path = saved(tmp_path, picture(dpi=dpi, **{"font.size": points}))
    assert font_size(path, display="lecture-hall", width_css_px=576) == pytest.approx(points * 96 / 72, rel=0.12)


def test_its_contrast_is_measured_and_a_close_call_is_no_error(tmp_path):
    def contrast(paint, dpi):
        path = saved(
            tmp_path, picture(dpi=dpi, **{"xtick.labelcolor": paint, "ytick.labelcolor": paint, "font.size": 9})
        )
        return next(f for f in findings(path, "text-legible", width_css_px=576) if f["unit"] == "contrast ratio")

    for paint, severity in (("#cccccc", "error"), ("#989898", "warning")):
        found = contrast(paint, 192)
        assert found["measured"] == pytest.approx(Color(paint).contrast("white"), rel=0.02)
        assert found["severity"] == severity
    assert Color("#989898").contrast("white") < 3  # an error, where it is known exactly
    assert "too close to call" in found["message"]


def test_on_paper_its_own_resolution_gives_its_size(tmp_path):
    path = saved(tmp_path, picture(dpi=300, **{"font.size": 5}), dpi=(300, 300))
    (chart,) = perceptdocs.check(path, "print")["charts"]
    assert "printed 6 in wide, at its own 300 dpi" in chart["notes"][0]
    (text,) = [f["message"] for f in chart["findings"] if f["rule"] == "text-legible"]
    assert float(re.match(r"Text of ([\d.]+) pt", text)[1]) == pytest.approx(5, rel=0.1)


def sixteen_bits(image):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    rows = b"".join(b"\0" + row.astype(">u2").tobytes() for row in np.asarray(image).astype(int) * 257)
    head = chunk(b"IHDR", struct.pack(">IIBBBBB", *image.size, 16, 2, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


def swapped_profile():
    """sRGB with its red and blue primaries exchanged."""
    from PIL import ImageCms

    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    return profile.replace(b"rXYZ", b"#XYZ", 1).replace(b"bXYZ", b"rXYZ", 1).replace(b"#XYZ", b"bXYZ", 1)


def test_however_it_was_saved_it_is_the_same_picture(tmp_path):
    image, upright = picture(ORANGE_GREEN, **{"font.size": 7}), Image.Exif()
    upright[0x0112] = 6
    (tmp_path / "deep.png").write_bytes(sixteen_bits(image))
    paths = [
        tmp_path / "deep.png",
        saved(tmp_path, image, "a.webp", lossless=True),
        saved(tmp_path, image.rotate(90, expand=True), "turned.png", exif=upright),
        saved(tmp_path, Image.merge("RGB", image.split()[::-1]), "profile.png", icc_profile=swapped_profile()),
    ]
    (expected,) = perceptdocs.check(saved(tmp_path, image))["charts"]
    assert "#ff7f0e" in expected["findings"][0]["message"]
    for path in paths:
        assert perceptdocs.check(path)["charts"][0] | {"path": expected["path"]} == expected


def test_a_transparent_one_is_put_on_its_page(tmp_path):
    path = saved(tmp_path, picture(transparent=True))
    assert "assumed to be white" in perceptdocs.check(path)["charts"][0]["notes"][-1]
    assert [verdict(path, "text-legible", background=page) for page in ("white", "#222")] == ["pass", "error"]


@pytest.mark.parametrize("mode", ["L", "P", "LA", "I;16", "CMYK"])
def test_any_pixel_format(tmp_path, mode):
    gray = np.full((200, 300), 200, dtype=np.uint8)
    gray[:, 40::80] = 194
    image = Image.fromarray(gray.astype(np.uint16) * 257) if mode == "I;16" else Image.fromarray(gray).convert(mode)
    path = saved(tmp_path, image, "a.jpg" if mode == "CMYK" else "a.png", quality=100)
    assert verdict(path, "detail-visible") == "error"


@pytest.mark.parametrize("seed", range(6))
def test_what_is_no_chart_gets_no_verdict_on_text_or_grids(tmp_path, seed):
    chance = np.random.default_rng(seed)
    cells = Image.fromarray(chance.integers(0, 256, (*chance.integers(1, 40, 2), 3), dtype=np.uint8))
    image = ImageOps.scale(cells, 1 + 4 * seed)
    assert told(saved(tmp_path, image))[:2] == ["cannot-tell"] * 2


def test_translucent_marks_are_named_by_their_opaque_keys(tmp_path):
    chart = figure(ORANGE_GREEN, kind="scatter")
    for marks in chart.axes[0].lines:
        marks.set(alpha=0.5, markeredgewidth=0)
    chart.savefig(tmp_path / "a.png", dpi=96)
    (finding,) = findings(tmp_path / "a.png", "color-distinct")
    named = np.array([Color(paint).coords() for paint in sorted(re.findall(r"#\w{6}", finding["message"]))])
    halves = [Color(paint).mix("white", space="srgb").coords() for paint in sorted(ORANGE_GREEN)]
    assert finding["severity"] == "error"
    assert named == pytest.approx(np.array(halves), abs=0.01)


def test_a_halo_is_what_its_letters_stand_on(tmp_path):
    image, font = Image.new("RGB", (500, 200), "#61c3fe"), ImageFont.load_default(15)
    for n, word in enumerate(("Bergen", "Faro", "Genk", "Porto", "Bern", "Riga")):
        ImageDraw.Draw(image).text((60, 15 + 30 * n), word, "black", font, stroke_width=1, stroke_fill="white")
    assert verdict(saved(tmp_path, image), "text-legible") == "pass"
