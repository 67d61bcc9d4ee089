"""Asks renderings what shows, and what lies behind it."""
