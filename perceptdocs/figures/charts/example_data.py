"""The rows that the example charts draw."""

import numpy as np

from perceptdocs.data.catalog import table
from perceptdocs.data.json_types import Rows

SOURCES = {"Fossil": "fossil_twh", "Renewable": "renewable_twh", "Nuclear": "nuclear_twh"}
_LABEL_PLACES = {"Fossil": (2017, 38), "Renewable": (2012.2, 15.6), "Nuclear": (2017, 5.9)}
_MEAN_YEARS = 15


def electricity(count: int = len(SOURCES)) -> Rows:
    return [
        {"Year": row["year"], "TWh": row[column], "Source": source}
        for source, column in list(SOURCES.items())[:count]
        for row in table("example_electricity")
    ]


def electricity_labels() -> Rows:
    """The lower right corner of each source's label, beside its line."""
    return [{"Year": year, "TWh": twh, "Source": source} for source, (year, twh) in _LABEL_PLACES.items()]


def warming() -> Rows:
    """Each year, and a straight line fitted to the years around it."""
    years, degrees = (np.array([row[key] for row in table("example_warming")]) for key in ("year", "anomaly_c"))
    rows = []
    for year, anomaly in zip(years.tolist(), degrees.tolist(), strict=True):
        weights = np.exp(-(((years - year) / _MEAN_YEARS) ** 2))
        rows.append({"Year": year, "°C": anomaly, "Trend": float(np.polyfit(years - year, degrees, 1, w=weights)[1])})
    return rows


def penguins() -> Rows:
    names = {"Chinstrap": "Chinstrap"}
    return [
        {"Flipper": row["flipper_mm"], "Beak": row["beak_mm"], "Species": names.get(row["species"], "Others")}
        for row in table("example_penguins")
    ]


def climate_cells() -> Rows:
    """The map's cells from west to east, which is the order in which they are drawn."""
    cells = sorted(table("example_climate"), key=lambda row: row["column"])
    return [
        {"Mean": row["mean_c"], "Warming": row["warming_c"], "Half": "West" if 2 * index < len(cells) else "East"}
        for index, row in enumerate(cells)
    ]


def temperatures(merged: int, whole_blocks_of: int) -> Rows:
    """Means over squares of so many cells each way, placed from the middle of the map."""
    cells = table("example_climate")
    field = np.zeros([int(max(cell[axis] for cell in cells)) + 1 for axis in ("row", "column")])
    for cell in cells:
        field[int(cell["row"]), int(cell["column"])] = cell["mean_c"]
    rows, columns = (side // whole_blocks_of * whole_blocks_of // merged for side in field.shape)
    means = field[: rows * merged, : columns * merged].reshape(rows, merged, columns, merged).mean(axis=(1, 3))
    return [
        {"east": column - (columns - 1) / 2, "north": row - (rows - 1) / 2, "mean_c": round(float(mean))}
        for (row, column), mean in np.ndenumerate(means)
    ]
