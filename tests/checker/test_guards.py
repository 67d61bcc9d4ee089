import json
from http.server import BaseHTTPRequestHandler

import pytest
from charts import plot, svg, verdict
from PIL import Image
from support import loopback_server, run

import perceptdocs

CSV = "x,y\n1,2\n2,5\n3,1\n"


@pytest.fixture
def server():
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(CSV.encode())

        def log_message(self, *_):
            pass

    with loopback_server(Handler) as origin:
        yield origin, requests


def save(path, spec):
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(spec))
    return path


def test_remote_data_needs_the_flag(server):
    origin, requests = server
    direct = plot(data={"url": f"{origin}/a.csv"})
    lookup = plot(
        transform=[{"lookup": "x", "from": {"data": {"url": f"{origin}/b.csv"}, "key": "x", "fields": ["y"]}}]
    )
    nested = {"marks": [{"type": "group", "data": [{"name": "a", "url": f"{origin}/c.csv"}]}]}
    for spec in (direct, lookup, nested):
        with pytest.raises(ValueError, match="--allow-remote"):
            perceptdocs.check(spec)
    assert requests == []
    assert verdict(direct, "detail-visible", allow_remote=True) == "pass"
    assert requests == ["/a.csv"]


def test_images_are_never_fetched_even_for_the_report(server, tmp_path):
    origin, requests = server
    image = {"type": "image", "width": 9, "height": 9}
    save(tmp_path / "a.vl.json", plot(image, encoding={"url": {"value": f"{origin}/a.png"}}))
    save(tmp_path / "b.vl.json", plot(image, config={"image": {"url": f"{origin}/b.png"}}))
    links = f'<image xlink:href="{origin}/c.png" width="9" height="9"/><use href="{origin}/d.svg#a"/>'
    links += f'<filter id="f"><feImage href="{origin}/e.png"/></filter><rect width="9" height="9" filter="url(#f)"/>'
    (tmp_path / "c.svg").write_text(svg(f"<style>@import url({origin}/f.css);</style>{links}"))
    assert run("check", tmp_path, "--format", "html").stdout.count("<img") == 3 * (
        2 + 1
    )  # each chart, its readers' view and its thumbnail
    assert requests == []


def test_local_data_stays_within_its_folders(tmp_path):
    work, charts = tmp_path / "work", tmp_path / "work" / "charts"
    charts.mkdir(parents=True)
    (work / "common.csv").write_text(CSV, encoding="utf-16")
    (tmp_path / "outside.csv").write_text(CSV)
    (charts / "link.csv").symlink_to(tmp_path / "outside.csv")
    (charts / "cut.json").write_text('[{"x": 1, "y": 2}, {"x"')
    run("check", save(charts / "a.json", plot(data={"url": "../common.csv"})), cwd=work)
    outside = ["../../outside.csv", "link.csv", str(tmp_path / "outside.csv"), (tmp_path / "outside.csv").as_uri()]
    for url, cause in [
        *((url, "lies outside") for url in outside),
        ("gone.csv", "not found"),
        ("cut.json", "not complete"),
    ]:
        assert cause in run("check", save(charts / "a.json", plot(data={"url": url})), cwd=work, status=2).stderr


def doubling_uses(levels):
    groups = "".join(f'<g id="g{n + 1}"><use href="#g{n}"/><use href="#g{n}"/></g>' for n in range(levels))
    return svg(f'<defs><rect id="g0" width="1" height="1"/>{groups}</defs><use href="#g{levels}"/>')


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>' + svg("<text>&b;</text>"), "entities"),
        ('<!DOCTYPE svg [<!ENTITY a SYSTEM "other.txt">]>' + svg("<text>&a;</text>"), "entities"),
        (f'<!DOCTYPE svg [<!ENTITY a "{"x" * 9999}">]>' + svg(f"<text>{'&a;' * 9999}</text>"), "entities"),
        (svg('<g id="a"><use href="#a"/></g>'), "refers back to itself"),
        (doubling_uses(40), "limit of 500,000 elements"),
        (svg("<g>" * 300 + "</g>" * 300), "nested deeper"),
        (svg("\n<g>"), "line 2"),
        ("<table/>", "instead of <svg>"),
        ("<html/>", "Export the chart as an SVG or a PNG, or print the page to a PDF"),
        ('{"mark": ' + "[" * 300 + "]" * 300 + "}", "nested deeper"),
        ('{"mark":\n"line",}', "line 2"),
        ('{"mark": "sausage", "data": {"values": [1]}}', "not a spec that Vega can draw"),
        ('{"name": "package"}', "not a Vega-Lite or Vega spec"),
        ("", "is empty"),
    ],
    ids=lambda item: item[:30],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, content, cause):
    (tmp_path / "chart").write_text(content)
    with pytest.raises(ValueError, match=f"chart: .*{cause}"):
        perceptdocs.check(tmp_path / "chart")


def test_size_limits_and_a_broken_picture(tmp_path):
    Image.new("1", (8000, 8000)).save(tmp_path / "wide.png")
    Image.effect_noise((99, 99), 50).save(tmp_path / "cut.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "cut.png").read_bytes()[:900])
    with (tmp_path / "long.svg").open("wb") as file:
        file.truncate(101 * 2**20)
    for name, cause in [("wide.png", "50,000,000 pixels"), ("cut.png", "not a whole"), ("long.svg", "100 MB")]:
        with pytest.raises(ValueError, match=cause):
            perceptdocs.check(tmp_path / name)


def test_a_slow_render_is_stopped_and_the_next_chart_works():
    slow = plot(
        data={"sequence": {"start": 0, "stop": 3e6, "as": "x"}}, transform=[{"calculate": "sin(datum.x)", "as": "y"}]
    )
    with pytest.raises(ValueError, match="took longer than the limit"):
        perceptdocs.check(slow, timeout_s=0.3)
    assert verdict(plot(), "detail-visible") == "pass"
