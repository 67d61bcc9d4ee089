"""Finds the role of each shape and text. `roles.py` decides, and the other modules give it evidence."""
