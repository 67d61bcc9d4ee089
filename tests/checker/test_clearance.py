import pytest
import vl_convert
from charts import findings, svg, verdict
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import rc_context
from matplotlib.figure import Figure

NAMES = ["United Kingdom", "United States", "South Africa", "New Zealand", "Netherlands"]
DIGIT_EM = 0.556  # Arial


def digits(x, y, more=""):
    return f'<text x="{x}" y="{y}" font-family="Arial" font-size="20" {more}>8888</text>'


@pytest.mark.parametrize(("depth_em", "expected"), [(-0.2, "pass"), (0.05, "pass"), (0.2, "warning"), (0.4, "error")])
@pytest.mark.parametrize("turn", [0, 45, -90])
def test_depth_of_a_collision_at_any_turn(depth_em, expected, turn):
    pair = digits(0, 0) + digits(20 * (4 * DIGIT_EM - depth_em), 1)
    (finding,) = findings(svg(f'<g transform="translate(150 150) rotate({turn})">{pair}</g>'), "text-clear")
    assert (finding["severity"] or finding["outcome"]) == expected
    assert expected == "pass" or (finding["measured"], finding["count"]) == (pytest.approx(depth_em, abs=0.01), 2)


@pytest.mark.parametrize(
    ("body", "depth_em"),
    [
        (digits(30, 50, 'text-anchor="end"'), 4 * DIGIT_EM - 1.5),
        (digits(30, 50, 'direction="rtl"'), 4 * DIGIT_EM - 1.5),
        (digits(30, 308), 0.4),
        ('<clipPath id="c"><rect width="50" height="99"/></clipPath>' + digits(20, 50, 'clip-path="url(#c)"'), 0.724),
    ],
)
def test_depth_of_a_cut(body, depth_em):
    (finding,) = findings(svg(body), "text-clear")
    assert (finding["severity"], finding["measured"]) == ("error", pytest.approx(depth_em, abs=0.01))


@pytest.mark.parametrize(("cover_px", "expected"), [(0, "pass"), (25, "error")])
def test_a_label_partly_under_a_later_bar(cover_px, expected):
    bar = f'<rect x="{75 - cover_px}" y="20" width="60" height="200" fill="#0072b2"/>'
    assert verdict(svg(digits(30, 50) + bar), "text-clear") == expected


def test_a_multiplied_bar_hides_nothing():
    bar = '<rect x="20" y="20" width="{}" height="200" fill="#999" style="mix-blend-mode: multiply"/>'
    assert verdict(svg(digits(30, 50) + bar.format(35)), "text-clear") == "pass"
    on_bar = findings(svg(digits(30, 50, 'fill="#eee"') + bar.format(99)), "text-legible")[0]
    assert "#8f8f8f on #999999" in on_bar["message"]  # 0xee * 0x99 / 255


@pytest.mark.parametrize(("x", "expected"), [(300, "pass"), (410, "warning"), (900, "pass")])
def test_a_label_just_off_the_page_was_meant_to_show(x, expected):
    assert verdict(svg(digits(30, 50) + digits(x, 50)), "text-clear") == expected


@pytest.mark.parametrize("anchor", [1.0, 1.05, 1.1])
def test_a_legend_pushed_off_the_figure(anchor):
    axes = Figure().subplots()
    axes.plot([[1, 2], [3, 5]], label=["Northern region", "Southern region"])
    axes.legend(loc="upper left", bbox_to_anchor=(anchor, 1))
    assert verdict(axes.figure, "text-clear") in ("warning", "error")
    axes.figure.set_layout_engine("constrained")
    assert verdict(axes.figure, "text-clear") == "pass"


def test_a_shadow_is_no_collision():
    assert verdict(svg(digits(33, 53, 'fill="#ccc"') + digits(30, 50)), "text-clear") == "pass"
    assert verdict(svg(digits(33, 53) + digits(30, 50)), "text-clear") == "error"


def test_overflow_that_shows_is_no_cut():
    assert verdict(svg(digits(-20, 50), 'width="99" height="99" style="overflow: visible"'), "text-clear") == "pass"


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(5, 60), st.integers(1, 30), st.sampled_from([0, 30, 45, 90]))
def test_more_room_never_makes_a_collision_worse(step, more, turn):
    def depth(spacing):
        labels = (digits(0, 0, f'transform="translate({60 + n * spacing} 99) rotate({turn})"') for n in range(3))
        return findings(svg("".join(labels)), "text-clear")[0]["measured"] or 0

    assert depth(step + more) <= depth(step) + 1e-6


def bars(**axis):
    x = {"field": "name", "axis": axis}
    rows = [{"name": name, "value": len(name)} for name in NAMES]
    encoding = {"x": x, "y": {"field": "value", "type": "quantitative"}}
    return {"data": {"values": rows}, "mark": "bar", "width": 200, "encoding": encoding}


@pytest.mark.parametrize("form", [dict, vl_convert.vegalite_to_svg])
@pytest.mark.parametrize(
    ("axis", "expected"), [({"labelAngle": 0}, "error"), ({"labelAngle": -45}, "pass"), ({"labelLimit": 40}, "warning")]
)
def test_specs(form, axis, expected):
    assert [f["severity"] or f["outcome"] for f in findings(form(bars(**axis)), "text-clear")] == [expected]


@pytest.mark.parametrize("fonttype", ["path", "none"])
def test_matplotlib(fonttype):
    axes = Figure((4, 3)).subplots()
    axes.bar(NAMES, range(1, 6))
    axes.set_title(r"$\hat{x}_i^2 + \frac{a}{b}$ in $10^{-3}$ m" if fonttype == "path" else "Title")
    with rc_context({"svg.fonttype": fonttype}):
        assert "overlap" in findings(axes.figure, "text-clear")[0]["message"]
        axes.tick_params("x", labelrotation=90)
        assert "cut off" in findings(axes.figure, "text-clear")[0]["message"]
        axes.figure.set_layout_engine("constrained")
        assert verdict(axes.figure, "text-clear") == "pass"
