"""Why something cannot be told. The keys are in the JSON report, so each keeps its meaning in later releases."""

from typing import Literal, NamedTuple

Cause = Literal[
    "blank",
    "no-text",
    "no-data",
    "unread-style",
    "unread-effect",
    "unread-annotation",
    "unread-html",
    "unread-embed-option",
    "linked-file",
    "missing-image",
    "stand-in-font",
    "image-in-chart",
    "pattern-background",
    "pixels-only",
    "compressed-picture",
    "no-detail",
    "unknown-order",
    "unknown-scale",
]


class Doubt(NamedTuple):
    cause: Cause
    message: str
    """The cause in words, with a way forward."""
