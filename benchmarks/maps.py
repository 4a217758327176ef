"""How large the map is, and how long it takes to write and to open.

python -m benchmarks.maps [--month | --million]

`--month` takes only the month of a large team, in every format. `--million` also writes every
format for a million sites, which takes about a minute.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import shapely
from playwright.sync_api import Browser, sync_playwright

import georoute
from benchmarks.report import peak_memory_mb, print_table
from georoute.export import save_plan
from georoute.export.webmap.drawing import MOST_SITES_DRAWN
from georoute.plans.formats import PLAN_FORMATS
from georoute.plans.record import PlanRecord, Territories
from tests.export.chromium import DESKTOP, find_chromium, open_offline
from tests.export.plans import clocked_route, make_plan, make_table, working_days

PAINTED = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def strip_plan(count: int, routes: int) -> PlanRecord:
    """Random stores with an address and a city, visited strip by strip."""
    unit = np.random.default_rng(1).random((count, 2))
    strip = (unit[:, 0] * np.sqrt(count / 3)).astype(int)
    unit = unit[np.lexsort((np.where(strip % 2, unit[:, 1], -unit[:, 1]), strip))]
    columns = {
        "address": [f"Avenida Benito Juárez {site}" for site in range(count)],
        "city": [f"Town {site % 300}" for site in range(count)],
    }
    table = make_table((unit * 4 + [-103, 19]).round(6), columns=columns)
    shares = np.array_split(np.arange(1, count), routes)
    return make_plan(table, [[0, *share.tolist(), 0] for share in shares])


def month_plan(count: int = 3000, columns: int = 6, rows: int = 5, weeks: int = 4) -> PlanRecord:
    """Random stores with hours, each seen weekly by the person whose rectangle it lies in."""
    unit = np.random.default_rng(1).random((count + 1, 2))
    unit[0] = 0.5
    corner, size = np.array([-100.6, 25.5]), np.array([0.5, 0.35])
    addresses = {"address": [f"Avenida Benito Juárez {site}" for site in range(count + 1)]}
    table = make_table((corner + unit * size).round(6), columns=addresses)
    cells, within = np.divmod(unit * [columns, rows], 1)
    days, routes, areas = working_days(weeks), [], {}
    hours = dict.fromkeys(range(0, count, 3), ((9 * 3600, 14 * 3600), (15 * 3600, 30 * 3600)))
    for number, cell in enumerate(np.ndindex(columns, rows), 1):
        name = f"Supervisor {number}"
        low, high = (corner + size * (np.array(cell) + step) / [columns, rows] for step in (0, 1))
        areas[name] = shapely.box(*low, *high)
        own = np.flatnonzero((cells[1:] == cell).all(axis=1)) + 1
        strips = np.array_split(own[within[own, 0].argsort()], 5)
        for day in days:
            stops = strips[day.weekday or 0]
            path = [0, *stops[within[stops, 1].argsort()].tolist(), 0]
            routes.append(clocked_route(table, path, name, day, days, hours=hours))
    territories = Territories(areas, 0.0, 0.0, 0.0)
    return make_plan(table, routes=routes, format=2, days=days, territories=territories)


def seconds_to_write(
    plan: PlanRecord | georoute.Plan, folder: Path, extension: str
) -> tuple[float, Path]:
    started = time.perf_counter()
    if isinstance(plan, PlanRecord):
        path, *_ = save_plan(plan, folder, [extension])
    else:
        (path,) = plan.save(folder, format=extension)
    return time.perf_counter() - started, path


def seconds_to_open(browser: Browser, path: Path) -> float:
    with browser.new_page(**DESKTOP) as page:
        started = time.perf_counter()
        open_offline(page, path)
        page.wait_for_selector(".pin")
        page.evaluate(PAINTED)
        return time.perf_counter() - started


def cases(*, month_only: bool) -> Iterator[tuple[str, PlanRecord | georoute.Plan, str]]:
    if not month_only:
        target = "under 4 MB, written in 2 s, open in 3 s"
        yield from [
            ("10,000 sites, 1 route (with folium's import)", strip_plan(10_000, 1), target),
            ("10,000 sites, 200 routes", strip_plan(10_000, 200), target),
            ("Iguala", georoute.plan("iguala"), "under 0.6 MB"),
            (f"{MOST_SITES_DRAWN:,} sites, the most drawn", strip_plan(MOST_SITES_DRAWN, 20), ""),
            ("100,000 sites, routes only", strip_plan(100_000, 20), ""),
        ]
    yield "3,000 stores, 30 people, 4 weeks, with hours", month_plan(), "open in 3 s"


def map_rows(browser: Browser, folder: Path, *, month_only: bool) -> Iterator[list[str]]:
    for name, plan, target in cases(month_only=month_only):
        written, path = seconds_to_write(plan, folder, "html")
        opened = seconds_to_open(browser, path)
        yield [name, f"{path.stat().st_size / 1e6:.2f}", f"{written:.2f}", f"{opened:.2f}", target]


def format_rows(plan: PlanRecord, formats: Sequence[str], folder: Path) -> Iterator[list[str]]:
    for extension in formats:
        written, path = seconds_to_write(plan, folder, extension)
        size = path.stat().st_size / 1e6
        yield [extension, f"{size:.0f}", f"{written:.1f}", f"{peak_memory_mb():.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--month", action="store_true")
    parser.add_argument("--million", action="store_true")
    arguments = parser.parse_args()
    chromium = find_chromium() or sys.exit("This benchmark needs Chromium on PATH.")
    with tempfile.TemporaryDirectory() as folder:
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium)
            headers = ["Map", "MB", "Written, s", "Open, s", "Target"]
            print_table(headers, map_rows(browser, Path(folder), month_only=arguments.month))
        headers = ["MB", "Written, s", "Peak memory so far, MB"]
        if arguments.month:
            rows = format_rows(month_plan(), PLAN_FORMATS, Path(folder))
            print_table(["The month (ics: one person's file)", *headers], rows)
        if arguments.million:
            rows = format_rows(strip_plan(1_000_000, 1), PLAN_FORMATS[:4], Path(folder))
            print_table(["A million sites", *headers], rows)


if __name__ == "__main__":
    main()
