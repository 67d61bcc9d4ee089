"""Edits to a Vega-Lite spec that answer its findings."""
