"""Applies the rules to a chart: file -> scene -> one check per rule -> report. Private."""

__all__: list[str] = []
