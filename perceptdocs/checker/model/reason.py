"""Why recognition took something for what it did."""

from collections.abc import Callable
from typing import NamedTuple


class Reason(NamedTuple):
    why: str
    """A sentence about the thing, for a reader who has not seen the code."""
    decided_by: Callable[..., object]
    """The function to change if this is wrong."""

    @property
    def place(self) -> str:
        """The deciding function, and its file within the checker."""
        module = self.decided_by.__module__.partition(".checker.")[2]
        return f"{module.replace('.', '/')}.py: {self.decided_by.__qualname__}"
