"""What people come to make. Each has a page of its own, with its own starting setup."""

from typing import NamedTuple

from perceptdocs.data.displays import DEFAULT_DISPLAY


class Job(NamedTuple):
    display: str
    canvas: str | None = None
    wording: tuple[str, str, str] | None = None
    """The `chart`, `medium` and `units` that static/js/setup-query.js gives this canvas."""

    @property
    def query(self) -> str:
        """The job's setup, as the query of an address. Empty for the default one."""
        return f"display={self.display}&canvas={self.canvas}" if self.canvas else ""


JOBS = {
    "web": Job(DEFAULT_DISPLAY),
    "talk": Job("lecture-hall", "slide", ("a slide", "; a slide", "points on your slide")),
    "print": Job(
        "print", "85mm", ("a chart drawn 85\u00a0mm wide", "; drawn 85\u00a0mm wide", "points as you draw them")
    ),
}
