"""Make the example tables in perceptdocs/data from their public originals.

Needs `pip install netCDF4 iris-sample-data`, and the npm package vega-datasets:

    python scripts/extract_example_data.py path/to/vega-datasets/data
"""

import csv
import json
import sys
from pathlib import Path

import numpy as np

DATA = Path(__file__).parents[1] / "perceptdocs" / "data"


def write(name: str, columns: dict[str, np.ndarray]) -> None:
    table = np.column_stack([column.ravel() for column in columns.values()])
    np.savetxt(DATA / name, table, fmt="%g", delimiter=",", header=",".join(columns), comments="")


def rainfall(path: Path) -> None:
    grid = json.loads(path.read_text())
    world = np.reshape(grid["values"], (grid["height"], grid["width"]))
    west, north = grid["translate"]
    crop = world[north - 16 : north + 32, -92 - west : -32 - west]
    latitude, longitude = np.meshgrid(np.arange(15, -32, -2), np.arange(-91, -32, 2), indexing="ij")
    means = crop.reshape(24, 2, 30, 2).mean(axis=(1, 3)).round()
    write("example_rainfall.csv", {"longitude": longitude, "latitude": latitude, "rainfall_mm": means})


def climate() -> None:
    import iris_sample_data
    import netCDF4

    high, low = (
        np.asarray(netCDF4.Dataset(Path(iris_sample_data.path) / name)["air_temperature"][:], dtype=float)
        for name in ("A1B_north_america.nc", "E1_north_america.nc")
    )
    past, future = high[101:131], high[-30:]  # 1961 to 1990, and 2070 to 2099
    row, column = np.indices(high.shape[1:])
    write(
        "example_climate.csv",
        {
            "column": column,
            "row": row,
            "mean_c": (past.mean(0) - 273.15).round(1),
            "warming_c": (future.mean(0) - past.mean(0)).round(1),
            "variability_c": past.std(0).round(2),
            "scenario_gap_c": (future.mean(0) - low[-30:].mean(0)).round(1),
        },
    )


def electricity(path: Path) -> None:
    rows = list(csv.DictReader(path.read_text().splitlines()))
    names = {"fossil_twh": "Fossil Fuels", "renewable_twh": "Renewables", "nuclear_twh": "Nuclear Energy"}
    years = np.array(sorted({int(row["year"][:4]) for row in rows}))
    made = {key: [int(row["net_generation"]) for row in rows if row["source"] == name] for key, name in names.items()}
    write("example_electricity.csv", {"year": years} | {key: np.array(gwh) / 1000 for key, gwh in made.items()})


def warming(path: Path) -> None:
    year, anomaly = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    write("example_warming.csv", {"year": year[year >= 1950], "anomaly_c": anomaly[year >= 1950]})


def penguins(path: Path) -> None:
    birds = [bird for bird in json.loads(path.read_text()) if bird["Beak Length (mm)"]][::6]
    rows = (f"{bird['Species']},{bird['Flipper Length (mm)']},{bird['Beak Length (mm)']}\n" for bird in birds)
    (DATA / "example_penguins.csv").write_text("species,flipper_mm,beak_mm\n" + "".join(rows))


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    rainfall(folder / "annual-precip.json")
    electricity(folder / "iowa-electricity.csv")
    warming(folder / "global-temp.csv")
    penguins(folder / "penguins.json")
    climate()
