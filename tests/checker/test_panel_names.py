import pytest

from perceptdocs.checker.recognize.panel_names import place_names


def lattice(rows, columns):
    return [(110 * x, 110 * y, 110 * x + 100, 110 * y + 100) for y in range(rows) for x in range(columns)]


@pytest.mark.parametrize(
    ("plots", "names"),
    [
        ([], []),
        (lattice(1, 2), ["left", "right"]),
        (lattice(3, 1), ["top", "middle", "bottom"]),
        (lattice(2, 2)[:3], ["top left", "top right", "bottom left"]),
        (lattice(1, 4), ["column 1", "column 2", "column 3", "column 4"]),
        ([(0, 0, 100, 210), *lattice(2, 2)[1::2]], ["left", "top right", "bottom right"]),
        ([(0, 0, 100, 100), (60, 10, 90, 40)], ["main", "inset"]),
        ([*lattice(1, 2), (60, 10, 90, 40), (10, 10, 40, 40)], ["left", "right", "left inset 1", "left inset 2"]),
    ],
)
def test_plots_are_named_by_place(plots, names):
    assert place_names(plots) == names


def test_large_lattices_are_counted():
    assert place_names(lattice(2, 4))[6] == "row 2, column 3"
    assert place_names(lattice(3, 3))[4] == "middle"
