"""The science: pure functions, one module per paper. Private."""

__all__: list[str] = []
