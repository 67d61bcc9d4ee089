"""Renders the prose into a staging folder, then runs MkDocs on it. Private."""

__all__: list[str] = []
