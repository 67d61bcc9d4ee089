"""Reads SVG, with its styles as a browser works them out."""
