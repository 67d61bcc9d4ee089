"""Reads PDF, through pdfium."""
