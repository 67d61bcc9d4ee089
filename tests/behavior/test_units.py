"""Lengths as people type them, the canvas, and the commands that speak in its unit."""

import json
import re
from fractions import Fraction

import pytest
from charts import failures, findings, plot, svg, verdict
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from support import RULE_IDS, run

import perceptdocs
from perceptdocs.data.displays import load_displays
from perceptdocs.data.fields import read_field
from perceptdocs.data.tables import read_table
from perceptdocs.figures.key import key_of
from perceptdocs.rules.viewing import parse_distance_cm

CM = {
    "2.5 metres": 250,
    "2,5 Meters": 250,
    "8 feet": 243.84,
    "8'": 243.84,
    "8’": 243.84,
    '24"': 60.96,
    "24″": 60.96,
    "24-inch": 60.96,
    "3½in": 8.89,
    "3 1/2 in.": 8.89,
    "½ m": 50,
    "5'6\"": 167.64,
    "5 ft. 6 in.": 167.64,
    "1m 50cm": 150,
    "1 500 mm": 150,
    "1,500.5mm": 150.05,
    "1.500m": 150,
    "2 yards": 182.88,
    "60\xa0cm": 60,
}


@pytest.mark.parametrize("text", CM)
def test_lengths_are_read_as_typed(text):
    assert parse_distance_cm(text) == pytest.approx(CM[text])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("60", "has no unit"),
        ("1,500mm", "could be 1500 or 1.5"),
        ("2-3 m", "is a range"),
        ("2 to 3 m", "is a range"),
        ("6x4in", "two sizes"),
        ("2m5", "no unit after its second number"),
        ("31/2in", "not under 1"),
        ("1/0in", "not under 1"),
        ("-2m", "more than zero"),
        ("3 furlongs", "unknown unit 'furlongs'"),
        ("600px", "cannot be in px"),
        ("two m", "no number"),
    ],
)
def test_a_doubtful_length_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        parse_distance_cm(text)


@given(st.integers(1, 99), st.integers(0, 11), st.integers(1, 7), st.sampled_from(["{}'{} {}\"", "{} ft {}-{} in"]))
def test_feet_inches_and_eighths_add_up(feet, inches, eighths, form):
    expected = (12 * feet + inches + Fraction(eighths, 8)) * Fraction(254, 100)
    assert parse_distance_cm(form.format(feet, inches, f"{eighths}/8")) == pytest.approx(float(expected))


@given(st.text("0123456789.,/-'\" ½mcftinx%", max_size=12))
def test_any_text_is_a_positive_length_or_a_clear_error(text):
    try:
        assert parse_distance_cm(text) > 0
    except ValueError as error:
        assert str(error).startswith("the distance")


@pytest.mark.parametrize(
    ("display", "options", "unit", "factor"),
    [
        ("desktop", {}, "px", 1),
        ("desktop", {"width": 400}, "px", 1),
        ("desktop", {"canvas": "6.4in"}, "pt", 72 / 96),
        ("phone", {"canvas": "600px", "width": "100%"}, "px", 600 / (1179 / 3)),
        ("lecture-hall", {"canvas": "slide"}, "pt", 0.5),
        ("lecture-hall", {"canvas": "slide", "width": "50%"}, "pt", 1),
        ("print", {"canvas": "6.4in", "width": "85mm"}, "pt", 6.4 * 72 / (85 / 25.4 * 96)),
        ("print", {"width": "85mm"}, "pt", 72 / 96),
        ("poster", {"canvas": "420.5mm", "width": "100%"}, "pt", 72 / 96 / 2),
        # A 24 in screen of 16:9 is 20.918 in wide.
        ("desktop", {"canvas": 600, "width": "10.459in"}, "px", 600 / 960),
    ],
)
def test_the_canvas_converts_sizes_and_changes_none(display, options, unit, factor):
    found = perceptdocs.limits(display, **options)
    assert found.pop("canvas") == {"unit": unit, "units_per_css_px": pytest.approx(factor, rel=3e-4)}
    assert found == {key: item for key, item in perceptdocs.limits(display).items() if key != "canvas"}


@pytest.mark.parametrize("options", [{"canvas": "60%"}, {"canvas": "A4"}, {"width": "nan"}, {"width": "0mm"}])
def test_an_impossible_canvas_or_width_is_refused(options):
    with pytest.raises(ValueError, match=f"the {next(iter(options))}"):
        perceptdocs.limits(**options)


def test_limits_lead_with_plain_words_in_the_canvass_unit():
    text = run("limits", "--display", "lecture-hall", "--canvas", "slide").stdout
    assert re.findall(r"(?m)^  (\w+)", text)[:5] == ["Labels", "Who", "Lines", "Points", "Gridlines"]
    assert "26.5 pt" in text
    assert not re.search(r"\bpx\b|Michelson|luminance|alpha", text)
    assert " px" not in run("limits", "--display", "poster").stdout


def test_findings_and_fixes_speak_in_the_canvass_unit_and_json_keeps_css_px():
    axes = Figure(figsize=(6.4, 4.8)).subplots()
    axes.plot([1, 3, 2])
    (finding,) = findings(axes.figure, "text-legible", display="print", width="85mm")
    assert finding["measured"] == pytest.approx(10 / 1.434, rel=1e-3)
    assert finding["message"].startswith("Text of 10 pt")
    needed = float(re.search(r"at least ([\d.]+) pt", finding["fix"])[1])
    axes.tick_params(labelsize=needed)
    assert verdict(axes.figure, "text-legible", display="print", width="85mm") == "pass"
    axes.tick_params(labelsize=needed - 0.2)
    assert verdict(axes.figure, "text-legible", display="print", width="85mm") == "warning"


def test_a_file_in_pixels_takes_the_canvas_that_it_is_given():
    chart = svg('<text x="20" y="50" font-size="20">Sales</text>', 'width="1920" height="1080"')
    (finding,) = findings(chart, "text-legible", display="lecture-hall", canvas="slide")
    assert (finding["measured"], finding["fix"]) == (20, "Set the font size to at least 26.5 pt.")
    assert finding["message"].startswith("Text of 10 pt")
    said = failures(plot("point", count=3), display="lecture-hall", canvas="3in")
    assert len(said) > 2
    assert not re.search(r"\bpx\b|noticeable|threshold|alpha|luminance", str(said))


def test_a_canvas_that_the_file_contradicts_gets_a_note():
    chart = svg('<text x="20" y="50">Sales</text>', 'width="5in" height="3in"')
    notes = [str(perceptdocs.check(chart, canvas=canvas)["charts"][0]["notes"]) for canvas in ("6.4in", "127mm")]
    assert ["the file is 5 in wide" in text for text in notes] == [True, False]


def test_a_bare_width_is_css_px():
    assert perceptdocs.check(plot(), width="200") == perceptdocs.check(plot(), width_css_px=200)
    with pytest.raises(ValueError, match="not both"):
        perceptdocs.check(plot(), width="85mm", width_css_px=200)


def test_in_grey_only_lightness_tells_series_apart():
    chart = plot("line", ["#d55e00", "#2f8fd0"])
    assert [verdict(chart, "color-distinct", display="print", grayscale=g) for g in (False, True)] == ["pass", "error"]
    colors = json.loads(run("limits", "--grayscale", "--format", "json").stdout)["series"]["colors"]
    assert all(paint[1:3] == paint[3:5] == paint[5:] for paint in colors)


@pytest.mark.parametrize("rule", RULE_IDS)
def test_explain_gives_the_rule_its_numbers_its_fix_and_its_sources(rule):
    text = run("explain", rule, "--display", "lecture-hall", "--canvas", "slide").stdout
    assert text.startswith(f"{rule}: ")
    assert re.search(r"(?s)Passes when.*To fix it.*Sources +\w.*On the site +guidelines/", text)
    assert re.search(
        {"color-order": "same for every", "data-clear": "same for every", "color-distinct": "#[0-9a-f]{6}"}.get(
            rule, r"\d pt"
        ),
        text,
    )


def test_explain_suggests_the_near_rule():
    assert "did you mean 'color-order'" in run("explain", "colour-order", status=2).stderr


def table(tmp_path, text):
    (tmp_path / "t.csv").write_text(text, encoding="utf-8")
    return tmp_path / "t.csv"


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("diagonal_in;distance_cm", '65";250 cm'),
        ("diagonal_in;distance_cm", "165,1 cm;2,5 metres"),
        ("diagonal_in;distance_cm", "5′5″;2½ m"),
        ("diagonal_in;distance_cm", "65,0;2.500 mm"),
        ("Diagonal (cm);Distance (m)", "165,1;2,5"),
        ('Diagonal (");Distance', "65;2500mm"),
    ],
)
def test_display_tables_take_lengths_with_units(tmp_path, headings, cells):
    path = table(tmp_path, f"name;width_px;height_px;peak_cd_m2;{headings}\nwall;1920 px;1080;500 nits;{cells}\n")
    wall = load_displays(path)["wall"]
    assert (wall.width_px, wall.peak_cd_m2, wall.diagonal_in, wall.distance_cm) == pytest.approx((1920, 500, 65, 250))


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [("distance", "250", "neither it nor its heading has a unit"), ("distance_cm", "2-3 m", "is a range")],
)
def test_a_doubtful_cell_names_its_line(tmp_path, heading, cell, cause):
    path = table(tmp_path, f"name,width_px,height_px,diagonal_in,{heading}\nwall,1920,1080,65,{cell}\n")
    with pytest.raises(ValueError, match=rf"t\.csv, line 2: .*{cause}"):
        load_displays(path)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("Site,Jan,Feb\n10 m,250 cm,1 m\n20 m,2.54 cm,3 cm\n", "value (cm)"),
        ("Site,Month,Snow (cm)\n10 m,Jan,2.5 m\n10 m,Feb,100\n20 m,Jan,1 in\n20 m,Feb,30 mm\n", "Snow (cm)"),
    ],
)
def test_heatmap_values_with_units_are_converted_and_labels_are_not(tmp_path, text, title):
    field = read_field(read_table(table(tmp_path, text)))
    assert sorted(field.values.ravel()) == pytest.approx([2.54, 3, 100, 250])
    assert field.title == title
    assert ["10 m", "20 m"] in (field.x.labels, field.y.labels)


def test_a_bare_value_among_mixed_units_is_refused(tmp_path):
    with pytest.raises(ValueError, match="line 3: column 4 is 7, with no unit, among cm and m"):
        read_field(read_table(table(tmp_path, "Site,A,B,C\nx,1 cm,2 cm,1 m\ny,2 cm,3 cm,7\n")))


def test_the_heatmaps_key_shows_round_values():
    spec = perceptdocs.heatmap([[-15.19, 0], [1, 4.24]]).to_dict()
    key = spec["layer"][-1]["data"]
    key = spec["datasets"][key["name"]] if "name" in key else key["values"]
    assert [(row["value"], row["label"]) for row in key] == [(n, str(n)) for n in (-15, -10, -5, 0)]


@given(st.floats(-1000, 1000), st.floats(0.01, 1000), st.integers(-9, 9))
def test_a_key_has_evenly_spaced_multiples_of_a_round_step_within_the_range(start, span, power):
    low, high = start * 10.0**power, (start + span) * 10.0**power
    values = [Fraction(label) for label in key_of(low, high)[1]]
    step = values[1] - values[0]
    assert 3 <= len(values) <= 5
    assert values == [values[0] + n * step for n in range(len(values))]
    assert values[0] % step == 0
    assert float(f"{float(step):.2g}") == float(step)
    assert low - 1e-6 * step <= values[0] < values[-1] <= high + 1e-6 * step


def test_a_table_pasted_from_markdown_gains_no_row(tmp_path):
    field = read_field(read_table(table(tmp_path, "```csv\nSite,A,B,C\nx,1,2,3\ny,4,5,6\n```\n")))
    assert field.values.tolist() == [[1, 2, 3], [4, 5, 6]]
