"""What one chapter computes for the site."""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class ChapterOutput:
    files: dict[str, bytes] = field(default_factory=dict)
    """Contents by their path in the site."""
    facts: dict[str, Any] = field(default_factory=dict)
    """What the templates may say; plain JSON."""
