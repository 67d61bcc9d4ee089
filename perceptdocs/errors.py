"""The one error that users are meant to see."""

from collections.abc import Collection

__all__: list[str] = []


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause."""


def unknown(kind: str, name: str, known: Collection[str]) -> str:
    from difflib import get_close_matches

    near = get_close_matches(name.lower(), known, 1)
    return f"unknown {kind} {name!r}; {f'did you mean {near[0]!r}? Or ' if near else ''}choose from {', '.join(known)}"
