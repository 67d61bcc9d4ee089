"""The one error that users are meant to see."""

__all__: list[str] = []


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause."""
