"""How long reading takes in each main format, and how that grows: python -m benchmarks.reading"""

import argparse
import csv
import io
import json
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import geopandas
import numpy as np
import pandas
import pyogrio

from benchmarks.report import print_table
from georoute.sites import read_file

ROWS = 100_000
TARGET_SECONDS = 2

Site = tuple[str, str, str, float, float]
HEADER = ("id", "name", "city", "lat", "lon")


def make_sites(count: int) -> list[Site]:
    """Stores scattered over central Mexico."""
    points = np.random.default_rng(0).uniform((18, -102), (22, -98), (count, 2)).round(6)
    return [
        (f"{row:07d}", f"Tienda Peñón {row}", "León", lat, lon)
        for row, (lat, lon) in enumerate(points.tolist())
    ]


def write_csv(sites: list[Site], path: Path) -> None:
    stream = io.StringIO()
    csv.writer(stream).writerows([HEADER, *sites])
    path.write_bytes(stream.getvalue().encode())


def write_european_csv(sites: list[Site], path: Path) -> None:
    lines = (";".join(map(str, row)).replace(".", ",") for row in [HEADER, *sites])
    path.write_bytes("\r\n".join(lines).encode("cp1252"))


def write_dms_csv(sites: list[Site], path: Path) -> None:
    def dms(degrees: float) -> str:
        return f"{int(degrees)}°{int(degrees * 60) % 60}′{degrees * 3600 % 60:.1f}″"

    lines = (f"{name},{dms(lat)}N,{dms(-lon)}W\n" for _, name, _, lat, lon in sites)
    path.write_text("name,lat,lon\n" + "".join(lines), "utf-8")


def write_wkt_csv(sites: list[Site], path: Path) -> None:
    lines = (f"POINT ({lon} {lat}),{name}\n" for _, name, _, lat, lon in sites)
    path.write_text("WKT,name\n" + "".join(lines), "utf-8")


def write_geojson(sites: list[Site], path: Path) -> None:
    features = [
        {
            "type": "Feature",
            "properties": dict(zip(HEADER, properties, strict=False)),
            "geometry": {"type": "Point", "coordinates": [lon, lat]},
        }
        for *properties, lat, lon in sites
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def write_kml(sites: list[Site], path: Path) -> None:
    marks = (
        f"<Placemark><name>{name}</name>"
        f"<Point><coordinates>{lon},{lat},0</coordinates></Point></Placemark>\n"
        for _, name, _, lat, lon in sites
    )
    path.write_text(f"<kml><Document>{''.join(marks)}</Document></kml>", "utf-8")


def write_gpx(sites: list[Site], path: Path) -> None:
    points = (f'<wpt lat="{s[3]}" lon="{s[4]}"><name>{s[1]}</name></wpt>\n' for s in sites)
    path.write_text(f"<gpx>{''.join(points)}</gpx>", "utf-8")


def write_with_gdal(driver: str, sites: list[Site], path: Path) -> None:
    frame = pandas.DataFrame(sites, columns=HEADER)
    if driver != "XLSX":
        points = geopandas.points_from_xy(frame["lon"], frame["lat"], crs=4326)
        frame = geopandas.GeoDataFrame(frame, geometry=points)
    pyogrio.write_dataframe(frame, path, driver=driver)


WRITERS: dict[str, tuple[str, Callable[[list[Site], Path], None]]] = {
    "CSV": ("csv", write_csv),
    "CSV, cp1252 with decimal commas": ("csv", write_european_csv),
    "CSV, degrees-minutes-seconds": ("csv", write_dms_csv),
    "CSV, WKT": ("csv", write_wkt_csv),
    "GeoJSON": ("geojson", write_geojson),
    "KML": ("kml", write_kml),
    "GPX": ("gpx", write_gpx),
    "xlsx": ("xlsx", partial(write_with_gdal, "XLSX")),
    "GeoPackage": ("gpkg", partial(write_with_gdal, "GPKG")),
    "Shapefile": ("shp", partial(write_with_gdal, "ESRI Shapefile")),
}


def seconds_to_read(path: Path, count: int) -> float:
    """Processor time, which for this single-threaded work is the wall time of a quiet machine."""
    start = time.process_time()
    table = read_file(path)
    seconds = time.process_time() - start
    if len(table) != count or np.isnan(table.xy).any():
        raise SystemExit(f"{path.name} was misread.")
    return seconds


def peak_megabytes(path: Path) -> float:
    tracemalloc.start()
    read_file(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def format_row(label: str, folder: Path, repeats: int) -> list[str]:
    suffix, write = WRITERS[label]
    times = []
    for count in (10, ROWS // 10, ROWS):  # The first read pays for imports.
        write(make_sites(count), path := folder / f"{count}.{suffix}")
        times.append(min(seconds_to_read(path, count) for _ in range(repeats)))
    _, small, large = times
    met = "yes" if large <= TARGET_SECONDS else "no"
    return [label, f"{small:.2f} s", f"{large:.2f} s", f"{large / small:.1f}x", met]


def growth_rows(path: Path) -> Iterator[list[str]]:
    for count in (ROWS // 10, ROWS, 10 * ROWS):
        write_csv(make_sites(count), path)
        seconds = seconds_to_read(path, count)
        # Tracing a million rows would take longer than all the rest.
        peak = f"{peak_megabytes(path):,.0f} MB" if count <= ROWS else "not traced"
        yield [f"{count:,}", f"{seconds:.2f} s", peak]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--formats", nargs="+", choices=WRITERS, default=list(WRITERS))
    parser.add_argument("--repeats", type=int, default=1, help="the least time of so many reads")
    parser.add_argument("--no-growth", action="store_true", help="leave out the million rows")
    arguments = parser.parse_args()
    sizes = f"{ROWS // 10:,} rows", f"{ROWS:,} rows"
    with tempfile.TemporaryDirectory() as folder:
        rows = (format_row(label, Path(folder), arguments.repeats) for label in arguments.formats)
        print_table(["Format", *sizes, "Growth", f"Within {TARGET_SECONDS} s"], rows)
        if not arguments.no_growth:
            print_table(["CSV rows", "Time", "Peak memory"], growth_rows(Path(folder, "large.csv")))


if __name__ == "__main__":
    main()
