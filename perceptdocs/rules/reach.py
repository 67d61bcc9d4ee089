"""How many readers a label or a pair of colours serves, as shares and in words."""

import math
from collections.abc import Iterable

from perceptdocs.data.catalog import design, table, value
from perceptdocs.models import acuity
from perceptdocs.models.cvd import DICHROMACIES
from perceptdocs.rules.limit_types import Reach, Rung
from perceptdocs.rules.viewing import Viewing
from perceptdocs.rules.wording import listed

_LADDER = design("ladder")


def _rounded(share: float) -> float:
    return math.floor(1000 * share + 0.5) / 1000


def reach_of(font_deg: float, decades: range) -> Reach:
    """Who reads a font. Capitals decide whether its letters are named, and the x-height whether at full speed."""
    capital, small = (acuity.log_mar(font_deg * value(f"text-legible.{part}_height_em")) for part in ("cap", "x"))
    return {
        "makes_out": _rounded(acuity.share_who_name(capital, decades)),
        "easily": _rounded(acuity.share_who_name(small - value("text-legible.reading_reserve_log"), decades)),
    }


def label_reach(viewing: Viewing, font_css_px: float) -> Reach:
    return reach_of(font_css_px / viewing.css_px_per_deg, acuity.decades_up_to(viewing.age))


def sentence_font_deg(oldest_age: float) -> float:
    """The font size for sentences. The 30s and 40s see better than the 20s, so a younger audience may decide it."""
    audiences = (range(last + 1) for last in acuity.decades_up_to(oldest_age))
    size = max(acuity.size_named_by(value("text-legible.sentence_share"), decades) for decades in audiences)
    return acuity.height_deg(size + value("text-legible.reading_reserve_log")) / value("text-legible.x_height_em")


def ladder_sizes(label: float) -> list[float]:
    """Usual type sizes around that of a label, in any unit."""
    low, high = (label * share for share in _LADDER["span"])
    octaves = range(math.floor(math.log2(low / _LADDER["sizes"][-1])), math.ceil(math.log2(high)))
    return [size for octave in octaves for step in _LADDER["sizes"] if low <= (size := step * 2.0**octave) < high]


def ladder(viewing: Viewing, label_css_px: float) -> list[Rung]:
    return [{"font_css_px": size, **label_reach(viewing, size)} for size in ladder_sizes(label_css_px)]


def is_room(viewing: Viewing) -> bool:
    return not viewing.display.paper and viewing.distance_cm >= value("setup.room_from_cm")


def row_reaches(viewing: Viewing, font_css_px: float, rows: int) -> list[Reach]:
    """The reach of a label in evenly spaced rows, from the front of the room to its back."""
    front, decades = value("setup.front_row_share"), acuity.decades_up_to(viewing.age)
    distances = (front + (1 - front) * row / (rows - 1) for row in range(rows))
    return [reach_of(font_css_px / viewing.css_px_per_deg / share, decades) for share in distances]


def mean_reach(reaches: list[Reach]) -> Reach:
    return {
        "makes_out": sum(reach["makes_out"] for reach in reaches) / len(reaches),
        "easily": sum(reach["easily"] for reach in reaches) / len(reaches),
    }


def share_words(share: float) -> str:
    return str(min(table("share_words"), key=lambda row: abs(row["share"] - share))["words"])


def audience(viewing: Viewing) -> str:
    return "the back row" if is_room(viewing) else "your readers"


def reach_words(reach: Reach, who: str) -> str:
    makes_out, easily = share_words(reach["makes_out"]), share_words(reach["easily"])
    return f"{makes_out} of {who} can make this out, and {easily} read it easily"


def drawable_font_css_px(viewing: Viewing) -> float:
    """Under this size a screen's pixels may lose readers whom their eyes would not."""
    cap_css_px = value("text-legible.min_cap_device_px") / viewing.display.device_pixel_ratio
    return cap_css_px / value("text-legible.cap_height_em")


def vision_shares() -> dict[str, float]:
    """The share with each dichromacy, among as many men as women. We have no sound figure for tritanopia."""
    return {row["deficiency"]: (row["men"] + row["women"]) / 2 for row in table("dichromacy_shares")}


def color_reach(look_alike: set[str], are_close: set[str]) -> Reach | None:
    """Who tells colours apart, given the visions that make them an error and a warning. None if a share is unknown."""
    shares = vision_shares()
    if not look_alike | are_close <= shares.keys():
        return None
    makes_out, easily = (1 - sum(shares[v] for v in sorted(lost)) for lost in (look_alike, look_alike | are_close))
    return {"makes_out": _rounded(makes_out), "easily": _rounded(easily)}


def one_in(visions: Iterable[str]) -> str:
    """How common these visions are together, in round numbers such as `1 in 150`. Empty where no share is known."""
    share = sum(vision_shares().get(vision, 0) for vision in set(visions))
    step = 50 if share < 0.01 else 10
    return f"1 in {step * round(1 / share / step)}" if share else ""


def vision_words(visions: Iterable[str]) -> str:
    known = [vision for vision in vision_shares() if vision in set(visions)]
    names = listed((DICHROMACIES[vision] for vision in known), last="or")
    return f"About {one_in(known)} people has {names}." if known else ""
