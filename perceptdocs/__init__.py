"""Perception research as pixels and colours for chart designers.

The names in `__all__` are the public interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from perceptdocs.checker.api import check
    from perceptdocs.figures.gratings import gabor
    from perceptdocs.figures.heatmap import heatmap
    from perceptdocs.figures.line_raster import rotated_lines
    from perceptdocs.models.cvd import simulate_cvd
    from perceptdocs.rules.limits import limits
    from perceptdocs.rules.themes import theme
    from perceptdocs.rules.visibility import contrast_threshold, visible_band

__all__ = [
    "check",
    "contrast_threshold",
    "gabor",
    "heatmap",
    "limits",
    "rotated_lines",
    "simulate_cvd",
    "theme",
    "visible_band",
]

_HOMES = {
    "check": "checker.api",
    "contrast_threshold": "rules.visibility",
    "gabor": "figures.gratings",
    "heatmap": "figures.heatmap",
    "limits": "rules.limits",
    "rotated_lines": "figures.line_raster",
    "simulate_cvd": "models.cvd",
    "theme": "rules.themes",
    "visible_band": "rules.visibility",
}


def __getattr__(name: str) -> Any:
    """Imports each function on first use, so that the command starts quickly."""
    if name not in _HOMES:
        raise AttributeError(f"module 'perceptdocs' has no attribute {name!r}")
    return getattr(import_module(f"perceptdocs.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
