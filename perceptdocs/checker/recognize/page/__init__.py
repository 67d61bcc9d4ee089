"""Finds the charts on a page."""
