"""What a rule says about a scene."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

from perceptdocs.checker.model.doubt import Cause, Doubt
from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.model.remedy import Remedy
from perceptdocs.checker.model.report_types import Wcag
from perceptdocs.checker.model.scene import Element
from perceptdocs.rules.limit_types import Reach

Status = Literal["error", "warning", "pass", "cannot-tell", "not-applicable"]
_ROUNDING = 1e-9  # a value that misses its limit by less is the limit, converted there and back


@dataclass
class Verdict:
    status: Status
    message: str
    elements: Sequence[Element] = ()
    measured: float | None = None
    required: float | None = None
    unit: str | None = None
    fix: str | None = None
    affects: str | None = None
    """Left out, it is the setup's readers."""
    extrapolated: bool = False
    remedy: Remedy | None = None
    reach: Reach | None = None
    wcag: Wcag | None = None
    name: str | None = None
    boxes: Sequence[Box] = ()
    """The name and the places of something that is no element."""
    fault: Hashable = None
    """Failures of one rule and severity that share this are one finding. Left out, it is the message."""
    cause: Cause | None = None
    """Why it cannot be told. `cannot_tell` sets it."""
    general_fix: str | None = None
    """The fix without what is true only of this chart, such as its series' names, so that other charts can share it."""
    example: str = ""
    """A text that the fix is for, where other texts may need another."""

    @property
    def fails(self) -> bool:
        return self.status in ("error", "warning")


def cannot_tell(doubt: Doubt, elements: Sequence[Element] = ()) -> Verdict:
    return Verdict("cannot-tell", doubt.message, elements, cause=doubt.cause)


def is_under(measured: float, limit: float) -> bool:
    return measured < limit - _ROUNDING


def severity(measured: float, error_below: float, warning_below: float) -> Status:
    return "error" if is_under(measured, error_below) else "warning" if is_under(measured, warning_below) else "pass"
