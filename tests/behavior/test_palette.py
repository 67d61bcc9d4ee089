import json
import math
import random
from itertools import product

import pytest
from charts import plot, verdict
from coloraide import Color
from support import run

import perceptdocs
from perceptdocs.models import color
from perceptdocs.rules import palette
from perceptdocs.rules.palette_repair.review import read_colors, review
from perceptdocs.rules.palette_repair.scorer import MARKS, PaletteScorer
from perceptdocs.rules.viewing import viewing_for

TAB10 = ["#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd", "#8c564b", "#e377c2", "#7f7f7f", "#bcbd22", "#17becf"]


def answer(*arguments, status=0):
    return json.loads(run("palette", *arguments, "--format", "json", status=status).stdout)


def reviewed(paints, repair=False, mark=None, background=color.WHITE, **setup):
    return review(PaletteScorer(viewing_for(**setup), background, mark), read_colors(paints, background), repair)


def way(first, second):
    return Color(first).delta_e(second, method="76")


def contrast(paint):
    return Color(paint).contrast("white")


def test_it_names_the_pair_and_the_reader():
    found = answer(*TAB10[:3], status=1)
    assert (found["colors"], found["grade"], len(found["pairs"])) == (TAB10[:3], "error", 3)
    assert {key: found["pairs"][0][key] for key in ("colors", "first", "second", "grade", "vision")} == {
        "colors": TAB10[1:3],
        "first": 1,
        "second": 2,
        "grade": "error",
        "vision": "protan",
    }
    words = " ".join(run("palette", *TAB10[:3], status=1).stdout.split())
    assert "error #ff7f0e and #2ca02c, as points," in words
    assert "with protanopia (about 1 in 200 people)" in words


def test_a_line_colour_as_faint_as_a_grid_warns_and_is_mended():
    """The faintest grid is black at 10%, or #e6e6e6."""
    assert "These colours pass" in run("palette", "e9e9e9", "--mark", "area").stdout
    assert "#e9e9e9 is as faint as a gridline" in run("palette", "e9e9e9", "--mark", "line").stdout
    assert "These colours pass" in run("palette", "e9e9e9", "--mark", "line", "--repair").stdout


def test_a_repaired_palette_passes_the_checker_and_keeps_what_it_can():
    found = answer(*TAB10[:3], "--repair")
    assert found["given"] == TAB10[:3]
    assert sum(old != new for old, new in zip(TAB10, found["colors"], strict=False)) == 1
    for mark in ({"type": "line", "strokeWidth": 2}, {"type": "circle", "size": 14**2, "opacity": 1}):
        assert verdict(plot(mark, TAB10[:3]), "color-distinct") == "error"
        assert [verdict(plot(mark, found["colors"]), rule) for rule in ("color-distinct", "detail-visible")] == [
            "pass"
        ] * 2


def test_no_colour_on_a_finer_lattice_is_nearer():
    scorer = PaletteScorer(viewing_for(), color.WHITE, "line")
    found = reviewed(TAB10[1:3], True, "line")["colors"]
    palest = min(map(contrast, scorer.limits["series"]["colors"]))
    least = sum(map(way, found, TAB10[1:3]))
    lattice = list(product([step / 31 for step in range(32)], repeat=3))
    labs = color.lab_from_srgb(lattice).tolist()
    for moved, kept in (TAB10[1:3], TAB10[2:0:-1]):
        own = color.lab_from_srgb(color.parse(moved))
        for rgb, lab in zip(lattice, labs, strict=True):
            if math.dist(lab, own) < least - 0.5 and contrast(color.to_hex(rgb)) >= palest:
                (pair,) = palette.pairs([rgb, color.parse(kept)], scorer.marks["line"], scorer.viewing)
                assert pair.grade != "pass", rgb


@pytest.mark.parametrize("seed", range(12))
def test_a_repair_passes_and_a_second_changes_nothing(seed):
    chance = random.Random(seed)
    paints = [f"#{chance.randrange(2**24):06x}" for _ in range(chance.randint(2, 5))]
    setup = {"display": chance.choice(["desktop", "phone", "lecture-hall", "print"]), "age": chance.randint(20, 80)}
    setup |= {"mark": chance.choice([None, *MARKS]), "background": chance.choice([color.WHITE, (0.1, 0.1, 0.1)])}
    mended = reviewed(paints, True, **setup)["colors"]
    assert reviewed(mended, **setup)["grade"] == "pass"
    assert reviewed(mended, True, **setup)["colors"] == mended


@pytest.mark.parametrize("setup", [{}, {"display": "print", "grayscale": True}])
def test_no_colour_is_made_paler_than_our_own(setup):
    found = reviewed(["#003f5c", "#e4002b", "#00a651", "#7a5195"], True, **setup)
    palest = min(map(contrast, perceptdocs.limits(**setup)["series"]["colors"]))
    assert found["colors"] != found["given"]
    for old, new in zip(found["given"], found["colors"], strict=True):
        assert contrast(new) >= min(palest, contrast(old)) - 0.001


def test_twins_and_colours_that_vanish_are_errors():
    assert reviewed(["red", "#f00"])["pairs"][0]["score"] == 0
    found = reviewed(["navy", "#fefefe"])
    assert (found["grade"], [faint["color"] for faint in found["faint"]]) == ("error", ["#fefefe"])
    assert reviewed(["navy", "#fefefe"], True)["colors"][0] == "#000080"
    assert answer("#fefefe", "orange", "--background", "black", "--mark", "area")["grade"] == "pass"


def test_too_many_greys_cannot_be_mended_and_it_says_so():
    many = [*TAB10, "#000000", "#ffff00"]
    done = run("palette", *many, "--display", "e-reader", "--repair", status=1)
    assert "We found no 12 colours with no error" in done.stdout
    assert " ".join(many) in done.stdout


def test_lists_are_read_as_people_paste_them():
    pasted = ['["#F00", "00ff00"];', "rgb(0, 0, 255),teal", "hsl(0 0% 0% / 0.5)"]
    assert read_colors(pasted, color.WHITE) == [(255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 128, 128), (128, 128, 128)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["red", "bluu"], "colour 2: 'bluu'"), (["red"] * 13, "from 1 to 12"), ([","], "0 colours")],
)
def test_bad_colours_get_their_cause(arguments, cause):
    assert cause in run("palette", *arguments, status=2).stderr
