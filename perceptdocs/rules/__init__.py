"""The policy: limits for a viewing setup, the bundle and themes. Private."""

__all__: list[str] = []
