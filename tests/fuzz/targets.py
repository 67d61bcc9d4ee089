"""For each reader: the project's own small files, how they are damaged, and what must come of it.

Each target raises InputError, or returns having given a whole answer. Any other end is a fault.
"""

import io
import json
import re
from functools import cache

import matplotlib
import openpyxl
from charts import figure, grid_lines, svg
from fuzz.mutations import byte_mutant, picture_mutant, saved, text_mutant, words, zip_mutant
from PIL import Image
from support import ROOT

from perceptdocs.checker.api import report_of
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.source import page_ranges
from perceptdocs.checker.reports import writers
from perceptdocs.checker.reports.text import text_report
from perceptdocs.checker.run.batch import check_one
from perceptdocs.checker.run.sources import file_source
from perceptdocs.cli.setup import Setups
from perceptdocs.data.displays import load_displays
from perceptdocs.data.export import json_text
from perceptdocs.errors import InputError
from perceptdocs.figures.heatmap import heatmap_file, prepare
from perceptdocs.models import color
from perceptdocs.rules.canvas import canvas_for
from perceptdocs.rules.limits import limits_record
from perceptdocs.rules.viewing import parse_distance_cm, viewing_for

MOST_SECONDS = 30
SAMPLES = ROOT / "tests/checker/samples"

VALUES = """
none|0|-1|100%|1e9|1e-9|1e9em|50vw|inherit|initial|transparent|currentColor|url(#a)|url(#m)|url(#p)|url(#c)|url(
|#a|#u|#|var(--a)|var(--loop)|var(--x,|calc(1px / 0)|calc(1e9 * 1e9)|clamp(1,2)|min()|rgb(1e999 0 0)
|rgba(0,0,0,0)|hsl(1e308 1 1)|lab(1e300 1e300 0)|oklch(none none none / none)|color(srgb)
|color-mix(in srgb, red, blue)|scale(0)|scale(1e8)|scale(1e-8)|scale(1e8,1e-8)|skewX(90)|matrix(1 1 1 1 0 0)
|rotate(1e11)|translate(9e11)|0 0|0 0 0 0|0,0,1e-9,1e-9|0 0 9e11 9e11|1e-9 1e-9|M0 0|M0 0L0 0|M0 0h9e11v9e11z
|M1 1A1 1 0 1 1 1 1|M0 0A9e11 1e-9 0 0 0 5 5|bold|middle|tb|rtl|1px 1px red, -1px 0 red|fill-box|multiply
|data:image/png;base64,AAAA|data:image/png,||
""".replace("\n", "").split("|")
PROPERTIES = words("""
fill stroke stroke-width stroke-dasharray stroke-dashoffset opacity fill-opacity font-size font font-family
transform transform-origin transform-box rotate scale clip-path mask filter marker text-shadow letter-spacing color
writing-mode background width height r d x y viewBox textLength startOffset baseline-shift mix-blend-mode href
""")
TAGS = words("""
g svg text tspan textPath use rect circle path line polygon image marker mask symbol switch foreignObject
""")
PAIRS = [(name, value) for name in PROPERTIES for value in VALUES]
MARKUP = [
    (r'(?<==")[^"]*(?=")', VALUES),
    (r'(?<==")[^"]*(?=")', ()),
    (r"(?<=<)[a-zA-Z]+(?= [^<>]*/>)", TAGS),
    (r"<[a-zA-Z]+ [^<>]*/>", ()),
    (r"(?<=[\w\"])(?=/?>)(?<=\")", [f' {name}="{value}"' for name, value in PAIRS]),
]
RULES = [
    (r"(?<=: )[^;}\"]+", VALUES),
    (r"(?<=; )|(?<={ )", [f"{name}: {value}; " for name, value in PAIRS]),
    (
        r"(?<=\n)[^{}\n<]+(?={)",
        ["*", ":not(", "@media (", "@media (width > )", "& &", "a|b", ":nth-child(9e99n)", "@layer"],
    ),
    (r"(?<=\n)[^{}\n<]+(?={)", ()),
]
PIXEL = "data:image/png;base64,"
PIXEL += "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg=="
STYLED = svg(
    """<style>
:root { --a: #0072b2; --loop: var(--loop); font: 14px Arial; background: #fafafa; }
@media (min-width: 300px) { text { fill: var(--a); font-size: calc(1em + 2px); text-shadow: 1px 1px #fff; } }
@layer low { g > rect:first-child { opacity: .8; transform: rotate(5deg); transform-box: fill-box; } }
@keyframes in { to { opacity: 1; } }
.line { fill: none; stroke: hsl(40 80% 40%); stroke-width: 2; stroke-dasharray: 4 2; animation: in 1s forwards; }
g { & circle { fill: rgb(200 0 0 / 60%); r: 8px; } }
</style><defs>
<linearGradient id="a"><stop offset="0" stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>
<pattern id="p" width="6" height="6" patternUnits="userSpaceOnUse"><path d="M0 0L6 6" stroke="#000"/></pattern>
<clipPath id="c"><circle cx="200" cy="150" r="170"/></clipPath>
<mask id="k"><rect width="300" height="300" fill="#fff"/></mask>
<marker id="m" viewBox="0 0 4 4" refX="2" refY="2"><circle cx="2" cy="2" r="2"/></marker>
<symbol id="u" viewBox="0 0 9 9"><polygon points="0,0 9,0 4,9"/></symbol></defs>"""
    + grid_lines('stroke="#ccc"')
    + f"""<g clip-path="url(#c)" opacity="0.9"><rect x="40" y="90" width="50" height="160" fill="url(#a)"/>
<rect x="110" y="60" width="50" height="190" fill="url(#p)" mask="url(#k)"/><circle cx="250" cy="99" r="6"/>
<path id="t" class="line" d="M20 200q90 -90 180 0l90 -60a30 30 0 0 1 60 9" marker-mid="url(#m)"/></g>
<use href="#u" x="300" y="40" width="14" height="14"/><image href="{PIXEL}" x="300" y="180" width="80" height="80"/>
<text x="20" y="30" transform="rotate(4)">Orders <tspan dy="-4" font-size="70%">2</tspan></text>
<text><textPath href="#t" startOffset="10%">North</textPath></text>"""
)
OPERATORS = words("m l c re h f S B W n q Q cm w d Tf Td Tj TJ Tr Tz Do gs sh rg RG scn BT ET BI")
CONTENT = [(r"(?<=\s)(?:[mlchfSBWnqQwd]|re|cm|T[fdjJ]|Do|gs|rg|RG|BT|ET)(?=\s)", OPERATORS), (r"/\w+", ())]
CONTENT += [
    (r"/MediaBox \[[^]]*]", [f"/MediaBox [{box}]" for box in ("0 0 1 1", "0 0 99999 3", "9 9 -9 -9", "0 0 .01 400")])
]
CONTENT += [(r"/Type /Page\b", [f"/Type /Page {more}" for more in ("/Rotate 90", "/Rotate 45", "/CropBox [5 5 5 9]")])]


def _drawn(kind, ending, **style):
    with matplotlib.rc_context({"pdf.compression": 0, "svg.hashsalt": "fuzz"} | style):
        chart = figure(kind=kind, size=(4, 3))
        if kind == "bar":
            chart.axes[0].patches[0].set_hatch("//")
            chart.colorbar(chart.axes[0].imshow([[1, 2], [4, 3]], extent=(0, 1, 0, 40), aspect="auto"))
        dated = {"pdf": "CreationDate", "svg": "Date", "png": "Software"}[ending]
        chart.savefig(file := io.BytesIO(), format=ending, metadata={dated: None})
    return file.getvalue()


@cache
def _svgs():
    names = ("d3_line", "gg_line", "gg_tile", "plotly_line", "sns_line", "gg_cairo")
    return [STYLED, STYLED, *((SAMPLES / f"{name}.svg").read_text(encoding="utf-8") for name in names)]


@cache
def _pdfs():
    fonts = {"line": {"pdf.use14corefonts": True}, "bar": {"pdf.use14corefonts": True}, "scatter": {}}
    return [_drawn(kind, "pdf", **style).decode("latin-1") for kind, style in fonts.items()]


@cache
def _pictures():
    return [Image.open(io.BytesIO(_drawn(kind, "png"))).convert("RGBA") for kind in ("line", "bar", "scatter")]


def _check(rng, path, content):
    path.write_bytes(content)
    viewing = viewing_for(rng.choice(["desktop", "desktop", "print", "lecture-hall"]))
    options = Options(viewing, path.parent, timeout_s=MOST_SECONDS, pictures=rng.random() < 0.1)
    results = check_one(file_source(path), options)
    for result in results:
        error = result.report["error"]
        assert not result.was_stopped and "fault in perceptdocs" not in str(error), error
        assert error.startswith(str(path)) if error else result.report["findings"] or result.unjudged
    json_text(report_of(results))
    (writers.html_report if options.pictures else text_report)(results).encode(errors="replace")
    if all(result.report["error"] for result in results):
        raise InputError(results[0].report["error"])


def svgs(rng, path):
    _check(rng, path, saved(rng, text_mutant(rng, rng.choice(_svgs()), MARKUP, 0.05)))


def css(rng, path):
    head, sheet, rest = re.split("</?style>", STYLED)
    sheet = text_mutant(rng, sheet, RULES).replace("&", "&amp;").replace("<", "&lt;")
    _check(rng, path, f"{head}<style>{sheet}</style>{rest}".encode())


def pdfs(rng, path):
    if rng.random() < 0.1:
        _check(rng, path, byte_mutant(rng, (SAMPLES / "paper.pdf").read_bytes()))
    else:  # the library mends the table of offsets
        _check(rng, path, text_mutant(rng, rng.choice(_pdfs()), CONTENT).encode("latin-1", errors="replace"))


def pictures(rng, path):
    _check(rng, path, picture_mutant(rng, rng.choice(_pictures())))


LENGTHS = ["2.5 metres", "5'6\"", "3 1/2 in.", "1 500,5 mm", "1m 50cm", "60%", "600px", "3½in", "slide", "1,3-5,7-"]
UNITS = [(r"[a-z%'\"]+", ["m", "ft", "''", "%", "px", "e9", "x", "to", "pt", "½"])]


def lengths(rng, _):
    text, viewing = text_mutant(rng, rng.choice(LENGTHS), UNITS, 0.4), viewing_for()
    if (use := rng.choice(["distance", "canvas", "width", "pages", "color"])) == "distance":
        assert viewing_for(distance_cm=parse_distance_cm(text)).css_px_per_deg > 0
    elif use == "pages":
        assert all(page_ranges(text))
    elif use == "color":
        assert all(0 <= part <= 1 for part in color.parse(text_mutant(rng, rng.choice(COLORS), wildness=0.3)))
    else:
        assert 0 < canvas_for(viewing, **{use: text}).units_per_css_px < 1e12


COLORS = [
    "rgb(1 2 3 / 0.5)",
    "hsl(10, 20%, 30%)",
    "hwb(1 2% 3%)",
    "oklch(0.5 0.1 20)",
    "lab(50 1 2)",
    "color(xyz 0.1 0.2 0.3)",
]
CELLS = [
    (r"[^,;\t\n]+", ["NA", "1,234", '"1,234"', "5%", "2 m", "3 ft 4", "Total", "x", "value", "# a", '"', "2020-01"])
]
CELLS += [(r"[^,;\t\n]+", ()), (r"[^\n]*\n", ()), (r"[,;]", [",", ";", "\t", ",,", ""])]
FIELDS = [
    "City,Jan,Feb,Mar\nZürich,0.5,,-9.25\nCairo,14,15.125,1800\n",
    "1;2;3\n4,5;5;6\n7;8;9\n",
    ",2020,2021\n5,1 m,2 cm\n10,3 m,4 m\n",
]
FIELDS += ["x,y,value\n" + "".join(f"{x},{y},{x * y}.5\n" for x in (1, 2, 3) for y in (10, 20))]


def _table(rng, text):
    if rng.random() < 0.85:
        return saved(rng, text_mutant(rng, text, CELLS))
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(file := io.BytesIO())
    return zip_mutant(rng, file.getvalue(), lambda part: text_mutant(rng, part, [(r'(?<=r=")\w+', ["XFD9", "A9999"])]))


def _named(path, read):
    try:
        return read()
    except InputError as error:
        assert path.name in str(error), error
        raise


def displays(rng, path):
    path.write_bytes(_table(rng, (ROOT / "examples/displays.csv").read_text(encoding="utf-8")))
    *_, last = _named(path, lambda: load_displays(path)).values()
    json_text(limits_record(viewing := viewing_for(last), color.WHITE, canvas_for(viewing)))


def fields(rng, path):
    path.write_bytes(_table(rng, rng.choice(FIELDS)))
    style = dict.fromkeys(("value_range", "base_image", "title", "width_css_px")) | {"scheme": "viridis"}
    layout = rng.choice([None, None, None, "rows", "matrix", "values"])
    made = _named(path, lambda: prepare(path, viewing_for(), lines_only=False, layout=layout, **style))
    assert json.loads(heatmap_file(made, ".json"))


SETTINGS = ["true", "nan", "-inf", '""', "[]", "[[]]", "{}", "1979-05-27", '"\\u0000"', '"["', '"**"', '"."', "9" * 400]
KEYS = words("""
display displays distance age canvas width grayscale background ignore strict files overrides site-url
""")
TOML = [
    (r"(?<== ).*", SETTINGS),
    (r"(?<== ).*", ()),
    (r"(?m)^[\w-]+", KEYS),
    (r"\[+overrides]+", ["[tool]", "[[tool]]"]),
]


def configuration(rng, path):
    manual = (ROOT / "site_src/manual/configuration.md").read_text(encoding="utf-8")
    path.write_bytes(saved(rng, text_mutant(rng, manual.split("```toml\n")[1].split("```")[0], TOML)))

    def read():
        setup = Setups({}, path, False, None).of(path.parent / rng.choice(["a.svg", "talks/a.svg", "paper/a.svg"]))
        return setup.in_words, setup.ignore

    _named(path, read)


TARGETS = {each.__name__: each for each in (svgs, css, pdfs, pictures, lengths, displays, fields, configuration)}
