"""The rows that the example charts draw."""

import numpy as np

from perceptdocs.data.catalog import table
from perceptdocs.figures.chart import Rows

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
    """The lower right corner of each, beside its line."""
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
    return [
        {"Flipper": row["flipper_mm"], "Beak": row["beak_mm"], "Species": row["species"]}
        for row in table("example_penguins")
    ]
