"""Street planning: speed, agreement with OSRM, and asymmetric tours beside the rivals'.

python -m benchmarks.streets [speed] [agreement] [tours] [--seconds S] [--seeds N]
    [--extracts FILE ...]

`agreement` needs OSRM: run scripts/install_osrm.sh DIR and set GEOROUTE_OSRM_DIR.
"""

import argparse
import itertools
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import cache
from pathlib import Path
from typing import TypeAlias

import numpy as np
import osmium

from benchmarks.report import print_table
from benchmarks.rivals import lkh_call, lkh_weights, ortools_call
from benchmarks.shared_data import SHARED_DATA
from georoute.core.arrays import Floats, Ints
from georoute.travel.streets import MAX_SITES, StreetRequest, Streets, connect
from tests.travel.streets import servers

Row: TypeAlias = tuple[object, ...]

EXTRACTS = SHARED_DATA / "osm"
MONACO = EXTRACTS / "monaco.osm.pbf"
HELSINKI = EXTRACTS / "Helsinki.osm.pbf"
CAMPO_GRANDE = EXTRACTS / "campo-grande.osm.gz"

TOWN_STREETS = ("primary", "secondary", "tertiary", "unclassified", "residential")
JITTER_DEGREES = 0.0003
LENGTH_BANDS = {
    "under 300 m": (0, 300),
    "300 m to 1 km": (300, 1_000),
    "1 to 3 km": (1_000, 3_000),
    "over 3 km": (3_000, np.inf),
}


@cache
def street_points(extract: Path) -> Floats:
    kinds = osmium.filter.TagFilter(*(("highway", kind) for kind in TOWN_STREETS))
    ways = osmium.FileProcessor(extract).with_locations().with_filter(kinds)
    places = (node.location for way in ways if way.is_way() for node in way.nodes)
    return np.array([(place.lon, place.lat) for place in places if place.valid()])


def drive(extract: Path, lonlat: Floats) -> Streets:
    return connect(lonlat, [], StreetRequest("drive", "duration", osm=str(extract)))


def random_sites(extract: Path, count: int, seed: int = 0) -> Floats:
    """Sites scattered beside the streets. A clipped extract strands some, which are redrawn."""
    generator, sites = np.random.default_rng(seed), np.empty((0, 2))
    while missing := count - len(sites):
        jitter = generator.uniform(-JITTER_DEGREES, JITTER_DEGREES, (missing, 2))
        sites = np.vstack([sites, generator.choice(street_points(extract), missing) + jitter])
        sites = sites[drive(extract, sites).kept]
    return sites


def speed(folder: Path, _: argparse.Namespace) -> None:
    """Whole commands, with the solver's kernels already compiled, and then matrices alone."""
    rows = itertools.chain(command_times(folder), matrix_times(folder))
    print_table(("Campo Grande, driving", "Measured", "Target"), rows)


def command_times(folder: Path) -> Iterator[Row]:
    source = folder / "sites.csv"
    sites = random_sites(CAMPO_GRANDE, 200)
    np.savetxt(source, sites, "%.7f", ",", header="lon,lat", comments="")
    program = Path(sys.executable).with_name("georoute")
    command = [program, "plan", source, "--travel", "drive", "--osm", CAMPO_GRANDE, "--json"]

    def plan(cache_name: str) -> str:
        environment = os.environ | {"GEOROUTE_CACHE": str(folder / cache_name)}
        start = time.perf_counter()
        result = json.loads(subprocess.check_output(command, cwd=folder, env=environment))
        seconds = time.perf_counter() - start
        if len(result["routes"][0]["stops"]) != len(sites) - 1:
            sys.exit("The plan left out some sites.")
        return f"{seconds:.1f} s, {result['cost'] / result['lower_bound'] - 1:.2%} over its bound"

    plan("warm-up")
    yield "Plan 200 sites from the raw file", plan("timed"), "under 15 s"
    yield "Plan 200 sites, cached", plan("timed"), "under 6 s"


def matrix_times(folder: Path) -> Iterator[Row]:
    def timed(lonlat: Floats, graph: str, target: str) -> Row:
        start = time.perf_counter()
        kept = len(drive(CAMPO_GRANDE, lonlat).kept)
        return f"Matrix of {kept:,} sites, {graph}", f"{time.perf_counter() - start:.1f} s", target

    sites = random_sites(CAMPO_GRANDE, 1_000)
    shutil.rmtree(folder / "cache")
    yield timed(sites, "from the raw file", "")
    yield timed(sites, "cached", "under 5 s")
    jitter = np.random.default_rng(0).uniform(-JITTER_DEGREES, JITTER_DEGREES, (MAX_SITES, 2))
    yield timed(np.resize(sites, jitter.shape) + jitter, "cached", "")


def agreement(folder: Path, options: argparse.Namespace) -> None:
    """Our driving times against those of OSRM's car profile, over all pairs of 300 sites."""
    headers = (
        *("Extract", "OSRM's length", "Legs"),
        *("Bias of the total time (target: under 5%)", "Of the median leg"),
        *("Median length difference", "90th percentile"),
    )
    rows = []
    for extract in options.extracts:
        workspace = Path(tempfile.mkdtemp(dir=folder))
        with servers.running_osrm(servers.prepare_osrm(extract, workspace)) as url:
            legs = np.hstack([beside_osrm(extract, url, seed) for seed in range(options.seeds)])
        rows += [(town_name(extract), *row) for row in by_band(legs)]
    print_table(headers, rows)


def beside_osrm(extract: Path, url: str, seed: int) -> Floats:
    """Our metres and seconds, then OSRM's, with a column for each leg."""
    ours = drive(extract, random_sites(extract, 300, seed))
    # OSRM would serve some sites from tunnels, so it is given the places where we stop.
    stops = np.array([line[0] for line in ours.shapes(list(ours.kept[:, None]))])
    theirs = connect(stops, [], StreetRequest("drive", "duration", osrm=url))
    shared = np.ix_(theirs.kept, theirs.kept)
    legs = np.array(
        [ours.lengths[shared], ours.durations[shared], theirs.lengths, theirs.durations]
    )
    return legs[:, (theirs.lengths > 0) & (theirs.durations > 0)]


def by_band(legs: Floats) -> Iterator[Row]:
    for name, (shortest, longest) in LENGTH_BANDS.items():
        in_band = (legs[2] >= shortest) & (legs[2] < longest)
        if in_band.any():
            metres, seconds, osrm_metres, osrm_seconds = legs[:, in_band]
            biases = seconds.sum() / osrm_seconds.sum(), np.median(seconds / osrm_seconds)
            differences = np.quantile(abs(metres / osrm_metres - 1), [0.5, 0.9])
            yield (
                *(name, f"{in_band.sum():,}"),
                *(f"{ratio - 1:+.1%}" for ratio in biases),
                *(f"{share:.2%}" for share in differences),
            )


def town_name(extract: Path) -> str:
    return extract.name.partition(".")[0]


def our_tour(costs: Ints, seconds: float) -> list[int]:
    from georoute.solve.auto import solve_auto
    from georoute.solve.control import Control
    from georoute.solve.model.metric import matrix_metric
    from georoute.solve.model.problem import tour_problem

    problem = tour_problem(matrix_metric(costs.astype(float)))
    return [0, *solve_auto(problem, Control(threads=1).within(seconds)).routes[0]]


def lkh_tour(costs: Ints, seconds: float) -> list[int]:
    parameters = ["PROBLEM_FILE = :stdin:", "RUNS = 100000", f"TOTAL_TIME_LIMIT = {seconds}"]
    return lkh_call(parameters, ["TYPE : ATSP", f"DIMENSION : {len(costs)}", *lkh_weights(costs)])()


def ortools_tour(costs: Ints, seconds: float) -> list[int]:
    return ortools_call(costs, seconds)()


def vroom_tour(costs: Ints, seconds: float) -> list[int]:
    import vroom

    problem = vroom.Input()
    problem.set_durations_matrix(profile="car", matrix_input=costs.tolist())
    problem.add_vehicle(vroom.Vehicle(1, start=0, end=0))
    problem.add_job([vroom.Job(node, location=node) for node in range(1, len(costs))])
    routes = problem.solve(5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    return routes["location_index"].tolist()[:-1]


SOLVERS = (our_tour, lkh_tour, ortools_tour, vroom_tour)


def timed_cost(
    solver: Callable[[Ints, float], list[int]], costs: Ints, seconds: float
) -> tuple[int, float]:
    start = time.perf_counter()
    tour = solver(costs, seconds)
    elapsed = time.perf_counter() - start
    if sorted(tour) != list(range(len(costs))):
        sys.exit(f"{solver.__name__} did not visit each site once.")
    return int(costs[tour, np.roll(tour, -1)].sum()), elapsed


def tours(_: Path, options: argparse.Namespace) -> None:
    """One thread each, on the same whole tenths of a second, measured afresh from each tour."""
    # Imports and compiling are not part of the race. Compiling may use up our first try's time.
    for solver in (*SOLVERS, our_tour):
        solver(tenths_of_seconds(MONACO, 0), 1.0)
    headers = (
        f"200 sites, {options.seconds:g} s: over LKH-3 (time used)",
        *("georoute", "LKH-3", "OR-Tools", "pyvroom"),
        "Within 0.5% of LKH-3, and no worse than the others",
    )
    cases = itertools.product(options.extracts, range(options.seeds))
    print_table(headers, (race(extract, seed, options.seconds) for extract, seed in cases))


@cache
def tenths_of_seconds(extract: Path, seed: int) -> Ints:
    durations = drive(extract, random_sites(extract, 200, seed)).durations
    return np.rint(10 * durations).astype(np.int64)


def race(extract: Path, seed: int, seconds: float) -> Row:
    results = [timed_cost(solver, tenths_of_seconds(extract, seed), seconds) for solver in SOLVERS]
    ours, lkh, *others = (cost for cost, _ in results)
    return (
        f"{town_name(extract)}, seed {seed}",
        *(f"{cost / lkh - 1:+.2%} ({elapsed:.1f} s)" for cost, elapsed in results),
        "yes" if ours <= min(1.005 * lkh, *others) else "NO",
    )


def main() -> None:
    groups = {group.__name__: group for group in (speed, agreement, tours)}
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("groups", nargs="*", help=", ".join(groups))
    parser.add_argument("--seconds", type=float, default=2.0, help="for each solver on each tour")
    parser.add_argument("--seeds", type=int, default=3, help="lists of sites per extract")
    parser.add_argument(
        "--extracts",
        type=Path,
        nargs="+",
        default=[MONACO, HELSINKI, CAMPO_GRANDE],
        help="for agreement and tours",
    )
    options = parser.parse_args()
    if unknown := set(options.groups) - set(groups):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    if not EXTRACTS.is_dir():
        sys.exit("The street extracts in ../shared/data/osm are absent.")
    chosen = options.groups or groups
    if "agreement" in chosen and servers.osrm_folder() is None:
        sys.exit(servers.OSRM_ABSENT)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GEOROUTE_CACHE"] = str(Path(folder) / "cache")
        for name in chosen:
            groups[name](Path(folder), options)


if __name__ == "__main__":
    main()
