"""Whole-process times: `--help`, a warm plan, first-use compilation, default effort and limits."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import georoute
from benchmarks.report import print_table

_FIRST_JOBS = [
    "iguala",
    "iguala-supervisors",
    "town.csv",
    "town.csv --supervisors 5",
    "city.csv --supervisors 20",
    "city.csv --supervisors 8 --objective longest",
    "iguala-day",
    "iguala-week",
    "town.csv --supervisors auto --max-hours 8 --visit-minutes 10",
    "town.csv --supervisors 5 --territories",
    # The limit keeps the noise of a long search out of the difference.
    "town.csv --supervisors 5 --territories --max-hours 30 --visit-minutes 5 --time-limit 4",
    "town.csv --supervisors 5 --territories --days 5 --max-hours 8 --time-limit 4",
]


def seconds(arguments: str, folder: Path, **environment: str) -> float:
    """The wall time of one `georoute` process."""
    command = [sys.executable, "-m", "georoute", *arguments.split()]
    began = time.perf_counter()
    subprocess.run(
        command, cwd=folder, env=os.environ | environment, check=True, capture_output=True
    )
    return time.perf_counter() - began


def warm(folder: Path) -> None:
    rows = []
    for arguments, target in [
        ("--help", "0.4"),
        ("plan iguala", "2.5"),
        ("plan iguala-supervisors", ""),
    ]:
        seconds(arguments, folder)
        median = statistics.median(seconds(arguments, folder) for _ in range(5))
        rows.append([f"georoute {arguments}", f"{median:.2f}", target])
    print_table(["Warm, median of 5", "Seconds", "Target"], rows)


def cold(folder: Path, only: str = "") -> None:
    for name, size in (("town", 1000), ("city", 1800)):
        path = folder / f"{name}.csv"
        np.savetxt(path, _town(size), delimiter=",", header="lon,lat", comments="")

    def row(number: int, job: str) -> list[str]:
        cache, runs = str(folder / f"kernels-{number}"), []
        for _ in range(2):
            before = os.times()
            wall = seconds(f"plan {job}", folder, NUMBA_CACHE_DIR=cache)
            runs.append((wall, sum(os.times()[2:4]) - sum(before[2:4])))
        return [f"georoute plan {job}", *(f"{x:.1f}" for x in np.subtract(*runs)), "25"]

    rows = (row(number, job) for number, job in enumerate(_FIRST_JOBS) if only in job)
    print_table(["Compilation: first run less second", "Seconds", "CPU seconds", "Target"], rows)


def effort(folder: Path) -> None:
    rows = []
    for routes in (1, 5):
        georoute.plan(_town(1000), crs="EPSG:4326", supervisors=routes, time_limit=1)
        for size, limit, target in [
            (100, None, "about 1"),
            (1000, None, "about 5"),
            (20_000, None, "about 30"),
            (1000, 1, "1.1"),
            (20_000, 5, "5.5"),
        ]:
            began = time.perf_counter()
            plan = georoute.plan(_town(size), crs="EPSG:4326", supervisors=routes, time_limit=limit)
            took = f"{time.perf_counter() - began:.2f}"
            rows.append(
                [f"{size:,}", str(routes), str(limit or "none"), took, target, plan.quality]
            )
    print_table(["Sites", "Routes", "Limit", "Seconds", "Target", "Quality"], rows)


def _town(size: int) -> np.ndarray:
    return np.random.default_rng(size).uniform([-100.5, 25.5], [-100.1, 25.9], (size, 2))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("group", choices=["warm", "cold", "effort"])
    parser.add_argument("--only", default="", metavar="TEXT", help="the `cold` jobs that have it")
    options = parser.parse_args()
    groups = {"warm": warm, "cold": partial(cold, only=options.only), "effort": effort}
    with tempfile.TemporaryDirectory() as folder:
        groups[options.group](Path(folder))


if __name__ == "__main__":
    main()
