import pytest
from coloraide import Color

import perceptdocs
from perceptdocs.data.catalog import table
from perceptdocs.models import color, stone
from perceptdocs.models.color import WHITE, parse


@pytest.mark.parametrize("background", [0.4, 0.7, 1])
@pytest.mark.parametrize(("alpha", "michelson", "weber"), [(0.1, 0.095, 0.173), (0.2, 0.198, 0.331)])
def test_black_grid_on_any_background(alpha, michelson, weber, background):
    assert stone.michelson(alpha, 1.8, 0, background) == pytest.approx(michelson, abs=6e-4)
    assert stone.weber(alpha, 1.8, 0, background) == pytest.approx(weber, abs=6e-4)


def test_white_grid_depends_on_the_background():
    assert stone.michelson(0.2, 1.8, 1, 0.1) > 2 * stone.michelson(0.2, 1.8, 1, 0.4)


def test_another_gamma():
    assert stone.alpha_at_gamma(0.2, 1.8, 2.2) == pytest.approx(0.167, abs=5e-4)


def test_opaque_grids():
    assert stone.equivalent_alpha(parse("#ddd"), WHITE) == pytest.approx(0.133, abs=5e-4)
    assert stone.equivalent_alpha(parse("#4b4b4b"), parse("#1e1e1e")) == pytest.approx(45 / 225)
    assert stone.lightness_difference(WHITE, parse("#ebebeb")) == pytest.approx(7, abs=0.1)
    assert stone.equivalent_alpha(WHITE, parse("#ebebeb")) < 0.1


@pytest.mark.parametrize(("alpha", "ratio"), [(0.2, 1.61), (0.42, 3.04)])
def test_wcag_ratio(alpha, ratio):
    line = stone.opaque_color(alpha, WHITE)
    assert color.wcag_ratio(line, WHITE) == pytest.approx(ratio, abs=0.01)
    assert color.wcag_ratio(line, WHITE) == pytest.approx(Color("srgb", line).contrast("white"), abs=1e-3)


def test_label_sizes_by_hand():
    five_minutes_px = 37.8425 * 5 / 60
    assert perceptdocs.limits(age=20)["text"]["min_font_css_px"] * 0.7 == pytest.approx(five_minutes_px)
    assert perceptdocs.limits()["text"]["min_font_css_px"] * 0.7 == pytest.approx(
        five_minutes_px * 36.3 / 24.7, rel=2e-3
    )


def test_default_grids_are_those_of_the_installed_tools():
    import matplotlib
    import vl_convert

    vega, mpl = table("default_grids")[:2]
    spec = {"data": {"values": [{"a": 1}]}, "mark": "point", "encoding": {"x": {"field": "a", "type": "quantitative"}}}
    grid = vl_convert.vegalite_to_svg(spec).split("role-axis-grid")[1].split("</g>")[0]
    assert f'stroke="{vega["color"][:4]}" stroke-width="{vega["width_css_px"]:g}"' in grid
    assert matplotlib.rcParamsDefault["grid.color"] == mpl["color"]
    assert matplotlib.rcParamsDefault["grid.linewidth"] * 4 / 3 == pytest.approx(mpl["width_css_px"], abs=1e-3)
