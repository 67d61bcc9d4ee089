"""One rule in the terminal: what it asks, its numbers for a setup, the fix and the sources."""

from collections import Counter
from collections.abc import Iterator

from perceptdocs.data import catalog
from perceptdocs.data.catalog import Rule, value
from perceptdocs.models import berg
from perceptdocs.models.color import Rgb
from perceptdocs.rules import reach
from perceptdocs.rules.advice import advice, caveats, heading, rows_text
from perceptdocs.rules.canvas import Canvas
from perceptdocs.rules.limit_types import AgeLimits
from perceptdocs.rules.limits import limits_for
from perceptdocs.rules.viewing import Viewing
from perceptdocs.rules.wording import near

_BASES = {
    "measured": "measured in a study",
    "derived": "derived by us",
    "standard": "from a standard or a study's design",
    "judgement": "set by judgement",
}


def explanation(rule: Rule, viewing: Viewing, background: Rgb, canvas: Canvas) -> str:
    limits = limits_for(viewing, background)
    rows = [(row.name, row.text) for row in advice(viewing, background, limits, canvas) if rule.id in row.rules]
    rows += _own_rows(rule.id, limits, canvas)
    numbers = f"{heading(viewing, limits, canvas)}\n\n{rows_text([*rows, *caveats(limits)])}"
    # A page credits the data of its examples too, which is no evidence.
    examples = {table["source"] for name, table in catalog.document("tables").items() if name.startswith("example_")}
    sources = [catalog.sources()[key] for key in rule.sources if key not in examples]
    cited = [" ".join(filter(None, (s["citation"], s.get("url"), f"({s['access']})"))) for s in sources]
    counts = Counter(parameter.basis for parameter in rule.parameters.values())
    bases = "; ".join(f"{words}: {counts[basis]}" for basis, words in _BASES.items() if counts[basis])
    evidence = [("Its constants", f"{bases.capitalize()}."), *zip(["Sources", *[""] * len(cited)], cited, strict=False)]
    parts = [
        f"{rule.id}: {rule.title}",
        rows_text([("Passes when", rule.statement), ("To fix it", catalog.document("rules")[rule.id]["fix"])]),
        numbers if rows else "It is the same for every screen and reader.",
        rows_text([*evidence, ("On the site", rule.url)]),
    ]
    return "\n\n".join(parts) + "\n"


def _own_rows(rule: str, limits: AgeLimits, canvas: Canvas) -> Iterator[tuple[str, str]]:
    """Rows for those of a rule's numbers that are too particular for `limits`."""
    font, px_per_deg = limits["text"]["font_css_px"], limits["viewing"]["css_px_per_deg"]
    if rule == "text-clear":
        overlap = canvas.measured(font * value("text-clear.touch_em"))
        yield "Room", f"At that size, keep edges and other labels from reaching {overlap} into the letters."
    elif rule == "color-distinct":
        each = " ".join(reach.vision_words([vision]) for vision in reach.vision_shares())
        yield "Who is lost", f"{each} Milder forms are more common, and we do not count them."
    elif rule == "salience-balance":
        base = px_per_deg * value("berg.base_size_deg")
        step = base * value("salience-balance.size_step") * value("salience-balance.balanced_size_factor")
        yield (
            "Steps",
            f"On marks about {canvas.needed(base)} across, {canvas.measured(step)} more diameter weighs as much as "
            f"a faint step of colour: {near(berg.color_step_lab())} of the 100 CIELAB units from black to white.",
        )
