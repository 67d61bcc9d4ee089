"""Applies the rules to a chart, in three steps: read, recognize, judge. `steps.py` joins them. Private."""

__all__: list[str] = []
