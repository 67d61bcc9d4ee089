"""Images and charts, computed from the models. Private."""

__all__: list[str] = []
