"""A judgement as the plain data that every report is written from."""

import math
from collections.abc import Iterator, Sequence

from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.judge import Judgement
from perceptdocs.checker.model.geometry import around
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.remedy import EnlargeText, aimed
from perceptdocs.checker.model.report_types import Finding
from perceptdocs.checker.model.result import FixWording, Result, blank
from perceptdocs.checker.model.sizing import POINTS_PER_INCH
from perceptdocs.checker.model.source import Source
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.checker.reports.wording import names_listed, readers_of
from perceptdocs.data.catalog import rules
from perceptdocs.models import shao
from perceptdocs.rules.canvas import mm_per_css_px
from perceptdocs.rules.caveats import EXTRAPOLATIONS
from perceptdocs.rules.wording import listed

_SAME_WIDTH = 0.02  # a canvas that differs less from the file's width was only rounded
_FITS_PX = 1  # the same for a chart that is larger than the screen


def result_of(source: Source, judgement: Judgement) -> Result:
    case, verdicts = judgement
    scene, options, result = case.scene, case.options, blank(source, case.options)
    result.report["notes"], result.report["canvas"] = list(_notes(case)), case.canvas.record()
    result.report["kind"] = scene.kind
    result.size, result.data_files = (scene.width, scene.height), scene.drawing.data_files
    for rule, verdict in verdicts:
        result.report["findings"].append(_finding(rule, verdict, options, scene.panels))
        result.font_sizes.append(_font_sizes(verdict))
        result.fix_wordings.append(FixWording(verdict.general_fix or verdict.fix or "", verdict.example))
        remedy = verdict.remedy if verdict.fails and options.keeps_scene else None
        result.remedies.append(aimed(remedy, verdict.elements) if remedy else [])
    return result


def _font_sizes(verdict: Verdict) -> dict[str, tuple[float, float]]:
    found: dict[str, tuple[float, float]] = {}
    for text in verdict.elements if verdict.fails and isinstance(verdict.remedy, EnlargeText) else ():
        least, largest = found.get(text.name, (text.size, text.size))
        found[text.name] = min(least, text.size), max(largest, text.size)
    return found


def _notes(case: Case) -> Iterator[str]:
    """What was assumed."""
    scene, showing, options = case.scene, case.showing, case.options
    if showing.note:
        yield showing.note
    yield from scene.drawing.notes
    if scene.page_shows and scene.drawing.background is None:
        yield "It is transparent, so the page was assumed to be white (#ffffff). Pass --background if not."
    width, height = options.viewing.screen_css_px
    if scene.width > width + _FITS_PX or scene.height > height + _FITS_PX:
        is_paper = options.viewing.display.paper
        factor, unit, what = (mm_per_css_px(options.viewing), "mm", "page") if is_paper else (1, "px", "screen")
        yield (
            f"At {scene.width * factor:.0f} × {scene.height * factor:.0f} {unit} it is larger than the {what}, "
            f"{width * factor:.0f} × {height * factor:.0f}. If it is shrunk to fit, pass --width."
        )
    if not shao.age_is_tested(options.viewing.age):
        yield EXTRAPOLATIONS["age"]
    if options.canvas and options.canvas.unit == showing.unit == "pt":
        own = scene.width / showing.share_of_file / showing.css_px_per_unit
        if not math.isclose(own, options.canvas.width or 0, rel_tol=_SAME_WIDTH):
            yield f"Sizes are for the canvas that you gave, but the file is {own / POINTS_PER_INCH:.3g} in wide."


def _finding(rule: str, verdict: Verdict, options: Options, panels: Sequence[Panel]) -> Finding:
    viewing, status = options.viewing, verdict.status
    own_panels = {element.panel for element in verdict.elements}
    boxes = [] if status == "pass" else [*verdict.boxes, *(element.box for element in verdict.elements)]
    base = options.site_url.rstrip("/") + "/" if options.site_url else ""
    finding: Finding = {
        "rule": rule,
        "outcome": "fail" if status == "error" or status == "warning" else status,
        "severity": status if status == "error" or status == "warning" else None,
        "element": verdict.name or names_listed(element.name for element in verdict.elements) or "chart",
        "panel": listed(panel.name for panel in panels if panel in own_panels) or None,
        "box": [round(float(edge), 1) for edge in around(boxes)] if boxes else None,
        "count": len(verdict.elements),
        "measured": verdict.measured,
        "required": verdict.required,
        "unit": verdict.unit,
        "affects": (verdict.affects or readers_of(viewing)) if verdict.fails else None,
        "reach": verdict.reach,
        "message": verdict.message,
        "fix": verdict.fix if verdict.fails else None,
        "help_url": base + rules()[rule].url,
        "extrapolated": verdict.extrapolated or (verdict.measured is not None and not shao.age_is_tested(viewing.age)),
    }
    if verdict.wcag:
        finding["wcag"] = verdict.wcag
    if verdict.cause:
        finding["cause"] = verdict.cause
    return finding
