"""Published tables, displays, rules and sources, and the code that loads them. Private."""

__all__: list[str] = []
