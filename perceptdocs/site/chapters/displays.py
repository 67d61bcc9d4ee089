"""rules.json and the lookup tables."""

from typing import Any

from perceptdocs.checker.model.report_types import Report
from perceptdocs.data import catalog
from perceptdocs.data.displays import DEFAULT_DISPLAY, Display
from perceptdocs.data.export import csv_bytes, json_text
from perceptdocs.figures.charts import marks
from perceptdocs.figures.charts.displays import pixels_per_degree
from perceptdocs.models import light
from perceptdocs.rules import lookup
from perceptdocs.rules.bundle import make_bundle, make_cases
from perceptdocs.rules.bundle_types import Bundle, json_schema
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.drawing import add_charts
from perceptdocs.site.jobs import JOBS
from perceptdocs.site.sizes import page_limits

CASE_COUNT = 100


def make(displays: dict[str, Display]) -> ChapterOutput:
    bundle = make_bundle(displays)
    screens = [
        row | {"contrast": light.michelson(row["max_cd_m2"], row["min_cd_m2"])}
        for row in catalog.table("measured_screens")
    ]
    usual = viewing_for(displays[DEFAULT_DISPLAY]).css_px_per_deg
    output = ChapterOutput(
        {
            "rules.json": json_text(bundle, indent=None).encode(),
            "js/rules.json": json_text(_for_pages(bundle), indent=None).encode(),
            "rules.schema.json": json_text(json_schema(Bundle)).encode(),
            "rules.cases.json": json_text(make_cases(CASE_COUNT, seed=0), indent=None).encode(),
            "check.schema.json": json_text(json_schema(Report)).encode(),
            "tables/displays.csv": csv_bytes(lookup.display_rows(bundle)),
            "tables/sizes.csv": csv_bytes(lookup.size_rows(displays.values())),
            "tables/limits.csv": csv_bytes(lookup.limit_rows(bundle)),
            "tables/reach.csv": csv_bytes(lookup.reach_rows(bundle)),
        },
        {
            "bundle": bundle,
            "screens": screens,
            "default_limits": {key: page_limits(viewing_for(row)) for key, row in displays.items()},
            "job_limits": {
                key: page_limits(viewing_for(displays[job.display]), job, usual) for key, job in JOBS.items()
            },
        },
    )
    add_charts(output, displays, pixels_per_degree(bundle["displays"]), marks.distinguishability(bundle["displays"]))
    return output


def _for_pages(bundle: dict[str, Any]) -> dict[str, object]:
    """The bundle without its ready limits and its prose, which are three quarters of it. Pages have their own."""
    rules = [
        {"id": rule["id"], "parameters": {name: {"value": p["value"]} for name, p in rule["parameters"].items()}}
        for rule in bundle["rules"]
    ]
    displays = [{**display, "limits": {}, "source": ""} for display in bundle["displays"]]
    design = catalog.document("design")
    return {**bundle, "rules": rules, "displays": displays, "sources": {}, "reasons": {}, "design": design}
