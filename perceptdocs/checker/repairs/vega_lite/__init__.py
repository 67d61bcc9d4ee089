"""Carries out remedies in a Vega-Lite spec."""
