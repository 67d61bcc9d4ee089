"""Readers that turn a file into a Scene."""
