import csv
import html
import json
import re

import altair as alt
import jsonschema
import oracle
import pytest
from support import ROOT, RULE_IDS, run

from perceptdocs.checker.checks import CHECKS
from perceptdocs.data import catalog
from perceptdocs.data.displays import presets
from perceptdocs.rules.bundle import validate
from perceptdocs.site.chapters import evidence

DESIGNED_RULES = """detail-visible mark-size color-distinct rotated-line-cell salience-balance orientation-levels
grid-strength text-legible color-order text-clear data-clear"""
PRESETS = """watch phone tablet laptop desktop desktop-4k tv meeting-room lecture-hall e-reader print poster
shao-laptop healey-monitor healey-phone healey-powerwall stone-monitor"""


@pytest.fixture
def bundle(site):
    return json.loads((site / "rules.json").read_text())


def test_bundle_follows_its_published_schema(site, bundle):
    jsonschema.validate(bundle, json.loads((site / "rules.schema.json").read_text()))
    assert {display["id"] for display in bundle["displays"]} >= set(PRESETS.split())
    assert all("assumed" in display["source"].lower() for display in bundle["displays"][:17])
    assert bundle["tables"]["contrast_sensitivity"]["sensitivity"][6][3] == 55.85


@pytest.mark.parametrize(("key", "wrong"), [("source", "rumour"), ("basis", "hunch"), ("unit", "")])
def test_a_bad_bundle_is_refused(bundle, key, wrong):
    bundle["rules"][0]["parameters"]["margin"][key] = wrong
    with pytest.raises(ValueError, match="is not valid"):
        validate(bundle)


def test_every_rule_has_its_page_source_and_examples(site, bundle):
    assert [rule["id"] for rule in bundle["rules"]] == RULE_IDS
    assert sorted(CHECKS) == sorted(RULE_IDS)
    assert set(RULE_IDS) >= set(DESIGNED_RULES.split())
    assert sorted(path.stem for path in (ROOT / "site_src" / "guidelines").iterdir()) == sorted(RULE_IDS)
    for rule in bundle["rules"]:
        page = html.unescape((site / rule["url"] / "index.html").read_text(encoding="utf-8"))
        assert re.search(rf"<h1[^>]*>{rule['title']}</h1>", page)
        assert rule["sources"]
        assert all(bundle["sources"][key]["citation"][:20] in page for key in rule["sources"])
        order = [
            'class="rule"',
            f'"{rule["id"]}-fail"',
            f'"{rule["id"]}-pass"',
            '<h2 id="fix-it"',
            '<h2 id="when-it-applies"',
        ]
        order += ['<h2 id="where-the-number-comes-from"', '<h2 id="limits-and-sources"']
        assert [page.index(piece) for piece in order] == sorted(page.index(piece) for piece in order)


def test_no_threshold_is_typed_into_a_guideline():
    # Small whole numbers are too common to search for; with a unit they are caught all the same.
    values = {f"{p.value:g}" for rule in catalog.rules().values() for p in rule.parameters.values()} - set("123456789")
    names = [
        "index.md",
        "cheat-sheet.md",
        "for/web.md",
        "for/talk.md",
        "for/print.md",
        *(f"guidelines/{rule}.md" for rule in RULE_IDS),
    ]
    for name in names:
        text = (ROOT / "site_src" / name).read_text(encoding="utf-8")
        prose = re.sub(r"\{% call m\.code.*?endcall %\}|\{\{.*?\}\}|\{%.*?%\}|<[^>]+>", " ", text, flags=re.S)
        assert not values & set(re.findall(r"(?<![\w.])\d+(?:\.\d+)?(?![\w]|\.\d)", prose)), name
        assert not re.search(r"\d ?(px|%|cpd|:1)", prose), name


def test_chart_specs_are_valid_vega_lite(site):
    schema = alt.vegalite.v6.schema.load_schema()
    # That is all that it asks of a row, so one can stand for thousands.
    assert {"type": "array", "items": {"type": "object"}} in schema["definitions"]["InlineDataset"]["anyOf"]

    def with_one_row(record):
        tables = [record.get("data", {}), record.get("datasets", {})]
        for rows in (rows for table in tables if isinstance(table, dict) for rows in table.values()):
            if isinstance(rows, list) and all(isinstance(row, dict) for row in rows):
                del rows[1:]
        return record

    validator = jsonschema.Draft7Validator(schema)
    for path in site.glob("charts/*.vl.json"):
        assert validator.is_valid(json.loads(path.read_text(), object_hook=with_one_row)), path.name


def test_lookup_tables(site):
    def row(name, **where):
        rows = csv.DictReader((site / "tables" / name).read_text(encoding="utf-8-sig").splitlines())
        (found,) = [row for row in rows if all(row[key] == value for key, value in where.items())]
        return found

    assert float(row("displays.csv", id="desktop")["finest_cpd"]) == pytest.approx(37.8425 / 2, rel=1e-5)
    degree = row("sizes.csv", display="phone", size_deg="1")
    assert float(degree["mm"]) == pytest.approx(322 * 0.0174537, rel=1e-4)
    assert float(degree["device_px"]) == pytest.approx(3 * float(degree["css_px"]), rel=1e-4)
    assert float(row("limits.csv", display="desktop", age="80")["pattern.min_contrast"]) == pytest.approx(
        1 / 20.99, rel=1e-4
    )
    assert [row("visibility.csv", age=age, frequency_cpd="4", contrast="0.01")["visible"] for age in ("63", "64")] == [
        "True",
        "False",
    ]


def test_evidence_disagrees_only_where_the_papers_own_numbers_do():
    claims = evidence.make(presets()).facts["claims"]
    assert " ".join(claim["id"] for claim in claims if not claim["agrees"]) == (
        "all-ages-contrast all-ages-finest finest-young log-threshold screen-angle glyph-cycles gabor-contrast "
        "weibull-size wall-pixel wall-pixels wall-elements wall-hue phone-mark smallest-angle pixels-per-value"
    )


def test_limits_command():
    found = json.loads(run("limits", "--distance", "4ft", "--age", "70", "--format", "json").stdout)
    assert found["viewing"]["css_px_per_deg"] == pytest.approx(37.8425 * 121.92 / 60, rel=1e-5)
    assert (found["viewing"]["age"], found["schema_version"][0]) == (70, "1")
    assert "5.3 px across if their colour matters" in run("limits", "--age", "20").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--distance", "60"], "unit"),
        (["--age", "-3"], "age"),
        (["--display", "x"], "desktop"),
        (["--displays", "no.csv"], "no.csv"),
    ],
)
def test_limits_refuses_bad_input(arguments, cause):
    done = run("limits", *arguments, status=2)
    assert cause in done.stderr
    assert not done.stdout


def test_who_sees_a_patch_respects_the_uneven_table(site):
    page = (site / "guidelines/detail-visible/index.html").read_text(encoding="utf-8")
    assert "1 cpd, 1%<br>some ages" in page  # only the 50s reach a sensitivity of 100
    assert "4 cpd, 1%<br>lost at 63" in page


def test_the_evidence_page_shows_the_outside_data(site):
    page = html.unescape((site / "evidence/index.html").read_text(encoding="utf-8"))
    assert "Does it predict people?" in page
    # Critical print size against our label, in logMAR, at 20, 68 and 81.
    assert re.findall(r"([\d.]+) logMAR", page) == ["0.08", "0.17", "0.21", "0.30", "0.34", "0.34"]
    rows = list(csv.DictReader((site / "charts/predicted-against-measured.csv").read_text("utf-8-sig").splitlines()))
    assert len(rows) == 21 + 60
    (disc,) = [row for row in rows if row["shape"] == "disc"]
    assert float(disc["measured"]) == pytest.approx(10**-1.626, rel=1e-4)
    assert float(disc["predicted"]) == pytest.approx(1 / oracle.multiple(oracle.disc(0.25), 20, 30), rel=0.02)
