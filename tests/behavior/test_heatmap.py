import io
import json
import re
from xml.etree import ElementTree

import altair as alt
import numpy as np
import pandas as pd
import pytest
import vl_convert
from charts import verdicts
from PIL import Image
from support import ROOT, run

import perceptdocs
from perceptdocs.data.images import tiled_png

RAIN = ROOT / "perceptdocs/data/example_rainfall.csv"


def drawn_lines(chart):
    """Each cell's line as (x, y, angle), from the rendered scenegraph."""
    marks = vl_convert.vegalite_to_scenegraph(chart.to_dict())["scenegraph"]["items"][0]["items"]
    items = next(m["items"] for m in marks if m["marktype"] == "symbol" and m["items"] and "angle" in m["items"][0])
    return [(round(item["x"]), round(item["y"]), round(-item["angle"])) for item in items]


def test_cells_sit_where_the_table_has_them_and_turn_with_their_value():
    chart = perceptdocs.heatmap([[0, 1], [None, 3]], age=20)
    assert drawn_lines(chart) == [(20, 20, 0), (60, 20, 30), (60, 60, 90)]
    assert "missing" in vl_convert.vegalite_to_svg(chart.to_dict())
    assert [angle for *_, angle in drawn_lines(perceptdocs.heatmap([[7, 7]]))] == [45, 45]
    assert [angle for *_, angle in drawn_lines(perceptdocs.heatmap([[-5, 1, 9]], value_range=(0, 2)))] == [0, 45, 90]


def test_users_can_layer_in_their_own_coordinates():
    place = (
        alt.Chart(alt.InlineData([{"lon": -91, "lat": 15}])).mark_circle(color="#ff00ff").encode(x="lon:Q", y="lat:Q")
    )
    heatmap = perceptdocs.heatmap(RAIN)
    drawn = vl_convert.vegalite_to_svg((heatmap + place).to_dict())
    x, y = re.search(r'translate\(([\d.]+),([\d.]+)\)"[^>]*#ff00ff', drawn).groups()
    assert (round(float(x)), round(float(y))) == drawn_lines(heatmap)[0][:2]


@pytest.mark.parametrize("options", [{}, {"lines_only": True}, {"scheme": "red-green"}])
@pytest.mark.parametrize("display", ["desktop", "phone", "meeting-room"])
def test_it_passes_its_own_checker(display, options):
    (chart,) = perceptdocs.check(perceptdocs.heatmap(RAIN, display, **options), display)["charts"]
    assert [finding["message"] for finding in chart["findings"] if finding["severity"]] == []
    assert verdicts(chart)["rotated-line-cell"] == "pass"


def test_it_says_when_it_averaged_and_when_the_field_is_noisy(caplog):
    rows = perceptdocs.heatmap(np.tile(np.arange(360.0), (168, 1)), age=20).data["values"]
    assert [(row["x"], row["value"]) for row in rows[:2]] == [(1.5, 0.5), (3.5, 2.5)]
    assert "blocks of 2 × 2" in caplog.text
    assert "noisy" not in caplog.text
    perceptdocs.heatmap(np.random.default_rng(0).random((20, 20)))
    assert "noisy" in caplog.text


def test_three_formats_show_one_picture_and_names_stay_text(tmp_path):
    name = "<script>{{7*7}}|&"
    (tmp_path / "t.csv").write_text(f",Jan,Feb\n{name},1,2\nb,,4\n")
    Image.new("RGB", (4, 4), "red").save(tmp_path / "base.png")
    for ending in ("png", "svg", "vl.json"):
        run("heatmap", "t.csv", "-o", f"out.{ending}", "--title", name, "--base-image", "base.png", cwd=tmp_path)
    svg = (tmp_path / "out.svg").read_text(encoding="utf-8")
    texts = [node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]
    assert texts.count(name) == 2
    assert {"Jan", "missing", "3"} <= set(texts)
    spec = json.loads((tmp_path / "out.vl.json").read_text())
    pictures = [(tmp_path / "out.png").read_bytes(), vl_convert.svg_to_png(svg), vl_convert.vegalite_to_png(spec)]
    first, *others = (np.asarray(Image.open(io.BytesIO(picture)).convert("RGB"), dtype=int) for picture in pictures)
    assert all(np.abs(first - other).mean() < 0.5 for other in others)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-o", "out.pdf"], "must end in"),
        (["-o", "t.svg"], "also an input"),
        (["-o", "o.png", "--range", 3, 1], "low to high"),
        (["-o", "o.png", "--scheme", "jet"], "'jet' is not one of"),
        (["-o", "o.png", "--base-image", "t.svg"], "t.svg: is not a picture"),
        (["-o", "t.svg/o.png"], "cannot be written"),
    ],
)
def test_refusals_lose_nothing(tmp_path, arguments, cause):
    (tmp_path / "t.svg").write_text("1,2\n3,4\n")
    assert cause in run("heatmap", "t.svg", *arguments, cwd=tmp_path, status=2).stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("t.svg", "1,2\n3,4\n")]


def test_the_quick_png_writer_keeps_every_pixel():
    image = perceptdocs.rotated_lines(np.random.default_rng(0).random((7, 9)))
    assert Image.open(io.BytesIO(tiled_png(image))).tobytes() == image.tobytes()


def test_data_frames_as_rows_or_as_a_matrix():
    def cells(frame):
        return {(row["x"], row["y"]): row["value"] for row in perceptdocs.heatmap(frame).data["values"]}

    rows = pd.DataFrame({"lon": [1, 1, 2, 2, 3, 3], "lat": [10, 20] * 3, "v": range(6)})
    expected = {(lon, lat): v for lon, lat, v in rows.itertuples(index=False)}
    assert cells(rows) == cells(rows.pivot(index="lat", columns="lon", values="v")) == expected
    assert cells(rows[rows.v != 2]) == expected | {(2, 10): None}
    assert cells(pd.DataFrame([[7, 5]])) == {(1, 1): 7, (2, 1): 5}


def test_flags_name_the_columns_of_a_wider_table(tmp_path):
    rows = [("Oslo", "Jan", "49.5"), ("Oslo", "Feb", "36.1"), ("Lima", "Jan", "1.5"), ("Lima", "Feb", "0.5")]
    (tmp_path / "three.csv").write_text("".join(f"{m},{c},{r}\n" for c, m, r in [("City", "Month", "Rain"), *rows]))
    run("heatmap", "three.csv", "-o", "three.json", cwd=tmp_path)
    for remarks in (["checked"] * 4, ["", "", "late", ""], ["1", "2", "3", "4"]):
        lines = [",".join((*row, remark)) for row, remark in zip(rows, remarks, strict=True)]
        (tmp_path / "four.csv").write_text("\n".join(["City,Month,Rain,Remarks", *lines]))
        said = run("heatmap", "four.csv", "-o", "four.json", cwd=tmp_path, status=2).stderr
        assert "--x, --y and --value" in said and "City, Month, Rain, Remarks" in said and "matrix" not in said
        run("heatmap", "four.csv", "-o", "four.json", "--x", "month", "--y", "City", "--value", "Rain", cwd=tmp_path)
        assert (tmp_path / "four.json").read_text() == (tmp_path / "three.json").read_text()
    run("heatmap", "three.csv", "-o", "turned.json", "--x", "City", cwd=tmp_path)
    assert (tmp_path / "turned.json").read_text() != (tmp_path / "three.json").read_text()
    for flags, cause in [
        ("--x Town --y Month --value Rain", "line 1: --x: unknown column 'Town'"),
        ("--value Rain", "say which columns"),
        ("--x City --y City --value Rain", "chosen twice"),
        ("--x City --y Month --value Rain --layout matrix", "--layout cannot be matrix"),
    ]:
        assert cause in run("heatmap", "four.csv", "-o", "four.json", *flags.split(), cwd=tmp_path, status=2).stderr


def test_a_wider_table_of_numbers_alone_is_not_misread_in_silence(tmp_path):
    (tmp_path / "a.csv").write_text("Year,Month,Rain,Sun\n2020,1,5,6\n2020,2,7,8\n2021,1,9,1\n2021,2,3,4\n")
    assert "--x, --y and --value" in run("heatmap", "a.csv", "-o", "a.json", cwd=tmp_path).stderr
