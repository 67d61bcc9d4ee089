"""Limits on what is read, well above real charts. Other files' sizes and pixels are limited where they are opened."""

MAX_ELEMENTS = 500_000
MAX_DEPTH = 200
MAX_SECONDS = 60.0
MAX_PAGES = 2000
MAX_DOCUMENT_BYTES = 500 * 2**20
MAX_UNPACKED_BYTES = 2**30  # of a deck or a text document
MAX_MEMORY_BYTES = 3 * 2**30
