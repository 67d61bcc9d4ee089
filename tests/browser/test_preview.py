import io
import re

import numpy as np
import pytest
from charts import figure
from matplotlib import rc_context
from PIL import Image
from playwright.sync_api import expect
from support import canvas_pixels, violations, wait_for_text

import perceptdocs
from perceptdocs.data.images import png
from perceptdocs.models.preview import preview
from perceptdocs.rules.viewing import viewing_for

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100">{}</svg>'
BARS = SVG.format('<path d="M40 0h6v100h-6z" fill="#ff7f0e"/><path d="M120 0h40v100h-40z" fill="#2ca02c"/>')


def choose(page, name, content):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})


def finished(page):
    wait_for_text(page, ".preview-status", "vanishes")


def view(page, name):
    return canvas_pixels(page.locator(f"canvas[data-view={name}]"))


@pytest.mark.parametrize(("display", "age"), [("desktop", 20), ("lecture-hall", 80), ("e-reader", 20)])
def test_sample_agrees_with_python(visit, display, age):
    page = visit(f"tools/preview/?display={display}&age={age}", 375, color_scheme="dark")
    page.get_by_role("button", name="Try a sample").press("Enter")
    finished(page)
    original, viewing = view(page, "original"), viewing_for(display, age=age)
    expected = preview(original, viewing.css_px_per_deg, age, viewing.display)
    difference = np.abs(view(page, "seen").astype(int) - expected.rgb)
    assert difference.mean() <= 0.1
    assert np.percentile(difference, 99.9) <= 3
    marked = (view(page, "lost") == (214, 0, 120)).all(axis=2)
    assert (marked != expected.lost).sum() <= 0.01 * expected.lost.sum()
    assert marked.any() == (display == "lecture-hall")
    for name in ("protan", "deutan", "tritan", "monochromacy"):
        assert np.abs(view(page, name).astype(int) - perceptdocs.simulate_cvd(original, name)).max() <= 1
    assert violations(page) == ""
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


@pytest.mark.parametrize("event", ["drop", "paste"])
def test_pick_colours_and_drag_across_a_mark(visit, event):
    page = visit("tools/preview/?age=20")
    page.evaluate(
        """([kind, svg]) => {
            const files = new DataTransfer();
            files.items.add(new File([svg], "<b>bars.svg"));
            const Kind = kind === "drop" ? DragEvent : ClipboardEvent;
            document.dispatchEvent(new Kind(kind, {dataTransfer: files, clipboardData: files}));
        }""",
        [event, BARS],
    )
    finished(page)
    expect(page.locator(".preview-status")).to_contain_text("<b>bars.svg, shown 200 CSS px wide")
    expect(page.locator(".probe li")).to_have_count(0)
    page.locator("canvas[data-view=original]").scroll_into_view_if_needed()
    box = page.locator("canvas[data-view=original]").bounding_box()

    def at(x):
        return box["x"] + x / 200 * box["width"], box["y"] + 30

    page.mouse.move(*at(20))
    page.mouse.down()
    page.mouse.move(*at(70))
    page.mouse.up()
    assert float(page.get_by_label("Size (px)").input_value()) == pytest.approx(6, abs=0.3)
    expect(page.locator(".probe li").last).to_have_text(
        "Passes as points of this size: these two colours need 2.7 px across."
    )
    page.mouse.click(*at(43))
    page.mouse.click(*at(140))
    expect(page.locator(".probe li").first).to_contain_text(
        "Error as two series of lines: 0.3 noticeable differences apart with protanopia"
    )


def test_an_svg_runs_no_script_and_nothing_is_sent(visit, base_url):
    page = visit("tools/preview/", fresh=True)
    script = "localStorage.ran = 1; document.querySelector('rect').setAttribute('fill', 'red')"
    body = f'<rect width="200" height="100" fill="#00f"/><script>{script}</script>'
    body += f'<image href="{base_url}leak.png" width="1" height="1"/>'
    choose(page, "chart.svg", SVG.format(body).encode())
    finished(page)
    assert view(page, "original")[50, 100].tolist() == [0, 0, 255]
    assert page.evaluate("localStorage.ran") is None
    assert all(method == "GET" and "leak" not in url for method, url in page.requested)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"not a picture", "could not be read"),
        (lambda: b"<svg><g></svg>", "could not be read"),
        (lambda: bytes(26 * 2**20), "limit of 25 MB"),
        (lambda: png(Image.new("1", (9000, 9000))), "limit of 50 million"),
    ],
)
def test_unusable_files_get_a_message(visit, tmp_path, make, cause):
    page = visit("tools/preview/")
    (tmp_path / "chart.png").write_bytes(make())
    page.locator("input[type=file]").set_input_files(tmp_path / "chart.png")
    expect(page.locator(".preview-status")).to_contain_text(cause)
    expect(page.locator(".results")).to_be_hidden()


def test_the_page_answers_while_a_4k_screenshot_is_simulated(visit, site):
    page = visit("tools/preview/")
    buffer = io.BytesIO()
    Image.open(site / "images" / "slide.png").resize((3840, 2160)).save(buffer, "JPEG")
    choose(page, "screen.jpg", buffer.getvalue())
    # Counted inside the page: frames are drawn only if the work is on another thread.
    frames = page.evaluate(
        """() => new Promise((resolve) => {
            let frames = 0;
            (function count() {
                const status = document.querySelector(".preview-status").textContent;
                frames += status.startsWith("Simulating");
                status.includes("vanishes") ? resolve(frames) : requestAnimationFrame(count);
            })();
        })"""
    )
    assert frames >= 3
    assert view(page, "seen").shape == (1080, 1920, 3)


LABELS = """<style>.note { font-size: 9px; fill: #222 }</style><rect y="70" width="200" height="30" fill="#002244"/>
<text x="5" y="18" font-size="15">Sound</text><text x="60" y="18" class="note">Small</text>
<g transform="translate(110 18) scale(.25)"><text font-size="20">&lt;b&gt;Tiny</text></g>
<text x="5" y="40" font-size="15" opacity=".2">Pale</text><text x="60" y="40" font-size="15" fill="#888">Dim</text>
<text x="5" y="90" font-size="15" fill="#fff">On navy</text><text x="90" y="90" font-size="15" fill="#333">Lost</text>
<text x="150" y="90" font-size="15" stroke="#fff" stroke-width="3" paint-order="stroke">Halo</text>
<text x="110" y="40" font-size="15" fill="#fff" stroke="#fff" stroke-width="3">Twice</text>
<text x="110" y="40" font-size="15">Twice</text>
<text x="5" y="60" font-size="3" display="none">Hidden</text><text x="60" y="60" font-size="3">Covered</text>
<rect x="50" y="50" width="60" height="15" fill="#fff"/>"""


def label_faults(page):
    finished(page)
    expect(page.locator(".labels li").first).to_be_visible()
    return page.locator(".labels li").all_inner_texts()


def test_an_svgs_small_and_faint_labels_are_marked_as_the_checker_marks_them(visit):
    page = visit("tools/preview/")
    choose(page, "labels.svg", SVG.format(LABELS).encode())
    (chart,) = perceptdocs.check(SVG.format(LABELS))["charts"]
    failing = [f for f in chart["findings"] if f["rule"] == "text-legible" and f["severity"]]
    assert [(f["severity"], f["count"]) for f in failing] == [
        ("error", 1),
        ("error", 1),  # the checker parts the two faint labels, as each needs a colour of its own
        ("error", 1),
        ("warning", 1),
        ("warning", 1),
    ]
    lost = int(100 * failing[1]["measured"]) / 100
    assert [" ".join(fault.split()) for fault in label_faults(page)] == [
        "Error 1 label is too small. “<b>Tiny” is 5 px: 3 in 4 of your readers can make this out, "
        "and 1 in 20 read it easily. It needs 13.3 px.",
        f"Error 2 labels are too faint. “Lost” has a contrast of {lost}:1, and needs 4.5:1.",
        "Warning 1 label is small. “Small” is 9 px: 19 in 20 of your readers can make this out, "
        "and 6 in 10 read it easily. It needs 13.3 px.",
        "Warning 1 label is faint. “Dim” has a contrast of 3.54:1, and WCAG 1.4.3 asks for 4.5:1.",
    ]
    marked = (canvas_pixels(page.locator(".labels canvas")) == (214, 0, 120)).all(axis=2)
    zoom = marked.shape[1] / 200
    assert marked[: round(22 * zoom), round(105 * zoom) :].any()
    assert not marked[: round(22 * zoom), : round(55 * zoom)].any()
    assert violations(page) == ""

    page.get_by_label("Picture as shown").fill("600")
    expect(page.locator(".labels ul")).not_to_contain_text("small")


@pytest.mark.parametrize("fonts", ["path", "none"])
def test_matplotlibs_labels_are_found_as_outlines_too(visit, fonts):
    with rc_context({"svg.fonttype": fonts}):
        figure(**{"xtick.labelsize": 6}).savefig(drawn := io.BytesIO(), format="svg")
    page = visit("tools/preview/")
    choose(page, "figure.svg", drawn.getvalue())
    (fault,) = label_faults(page)
    assert re.fullmatch(r"Warning 6 labels are small\. “\d” is 8\spx: .* It needs 13\.3\spx\.", fault)


def test_an_svg_with_no_text_gets_no_pass_and_fetches_nothing(visit, base_url):
    page = visit("tools/preview/", fresh=True)
    leak = f"{base_url}leak"
    body = f"<style>@import '{leak}'; rect {{ fill: url({leak}#a) }}</style><use href='{leak}#b'/>"
    body += "<rect width='9' height='9'/><foreignObject width='99' height='99'>"
    body += f"<img xmlns='http://www.w3.org/1999/xhtml' src='{leak}'/></foreignObject>"
    choose(page, "chart.svg", SVG.format(body).encode())
    assert label_faults(page)[0].startswith("No label could be measured")
    assert not [url for _, url in page.requested if "leak" in url]


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1"])
def test_an_svg_is_read_in_its_own_encoding(visit, encoding):
    page = visit("tools/preview/")
    text = f'<?xml version="1.0" encoding="{encoding}"?>\r\n' + SVG.format('<text y="30" font-size="9">Größe</text>')
    choose(page, "chart.svg", text.encode(encoding))
    assert "“Größe” is 9" in label_faults(page)[0]
