"""Limits on what is read, well above real charts. File size and pixels are limited where files are opened."""

MAX_ELEMENTS = 500_000
MAX_DEPTH = 200
MAX_SECONDS = 60.0
