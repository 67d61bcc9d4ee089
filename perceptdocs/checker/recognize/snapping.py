"""Which numbers are the same, but for a tolerance."""


class Snap:
    """Gives each number the first that came within the tolerance of it, so that near numbers can be one key.

    Rounding would not do: it parts two numbers that lie on either side of a half, however near they are.
    """

    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._firsts: dict[float, float] = {}

    def __call__(self, number: float) -> float:
        cell = number // self._tolerance
        for near in (cell, cell - 1, cell + 1):
            if (first := self._firsts.get(near)) is not None and abs(first - number) <= self._tolerance:
                return first
        return self._firsts.setdefault(cell, number)
