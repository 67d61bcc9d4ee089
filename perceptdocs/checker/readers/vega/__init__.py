"""Reads Vega-Lite and Vega specs."""
