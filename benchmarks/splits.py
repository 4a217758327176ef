"""Splits among supervisors, against best-known values and rivals.

python -m benchmarks.splits [total] [longest] [large] [usa] [workday] [--seeds 3] [--rivals]

At 3 seeds the groups take 5.5, 4, 16, 13 and 1 minutes. Rivals run once, one to a thread, and add
about 3, 1.5, 5.5, 0 and 0.5 minutes. `--rival-cases 'pr*' '*-5'` runs them on fewer cases,
and `--only` does the same for all.
"""

import argparse
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fnmatch import fnmatch
from statistics import mean
from typing import NamedTuple

import numpy as np

from benchmarks.problems import closed_routes
from benchmarks.report import peak_memory_mb, print_table
from benchmarks.split_rivals import RIVALS, Rival, run_rival
from benchmarks.towns import monterrey_with_office
from benchmarks.tsplib import instances, table_rows
from georoute.core.arrays import Floats
from georoute.solve.auto import solve_auto
from georoute.solve.control import Control
from georoute.solve.fleet import solve_fewest
from georoute.solve.kernels.compiling import clock_without_compilation
from georoute.solve.model.check import route_totals
from georoute.solve.model.metric import GLOBE, PLANE, PLANE_NEAREST, point_metric
from georoute.solve.model.problem import Objective, Problem
from georoute.solve.model.solution import Solution
from georoute.travel.projection import project
from georoute.travel.straight import earth_centred

# Best-known values with real distances are given to two decimals.
_ROUNDING = 0.01
_VISIT_SECONDS, _SHIFT_SECONDS, _METRES_PER_SECOND = 20 * 60.0, 8 * 3600.0, 50 / 3.6


class Case(NamedTuple):
    """A split with a best-known value."""

    name: str
    family: str
    problem: Problem
    best_known: float

    def gap(self, solution: Solution) -> float:
        """Percent over the best-known value."""
        excess = solution.cost - self.best_known
        return 0.0 if abs(excess) < _ROUNDING else 100 * excess / self.best_known


class Bench(NamedTuple):
    """The command's options, and a clock that leaves compilation out."""

    options: argparse.Namespace
    clock: Callable[[], float]

    def controls(self, seconds: float) -> Iterator[Control]:
        """One for each seed, with its time starting when it is taken."""
        for seed in range(self.options.seeds):
            control = Control(seed=seed, threads=self.options.threads, clock=self.clock)
            yield control.within(seconds * self.options.time_scale)

    def solve(self, problem: Problem, control: Control) -> tuple[Solution, float]:
        """Our plan, and the seconds that it took."""
        began = self.clock()
        return solve_auto(problem, control), self.clock() - began


def _points(name: str) -> Floats:
    return next(instance for instance in instances() if instance.name == name).points()


def best_known_splits(objective: Objective, suffix: str = "") -> Iterator[Case]:
    for row in table_rows(f"splits_{objective}{suffix}.csv"):
        points, real = _points(row["name"]), row["distances"] == "real"
        routes, kind = int(row["supervisors"]), PLANE if real else PLANE_NEAREST
        bounds = {name: int(row[name]) for name in ("min_stops", "max_stops") if name in row}
        problem = closed_routes(points, routes, kind=kind, objective=objective, **bounds)
        name, family = f"{row['name']}-{routes}", suffix[1:] or ("small" if real else "pr")
        yield Case(name, family, problem, float(row["best_known"]))


def _over_bound(solutions: Sequence[Solution]) -> str:
    """What the user is told: how far above the best possible these plans are at most."""
    if all(solution.optimal for solution in solutions):
        return "optimal"
    if not all(solution.lower_bound for solution in solutions):
        return "no bound"
    return f"{mean(100 * (found.cost / found.lower_bound - 1) for found in solutions):.1f}%"


def _matching(cases: Iterable[Case], patterns: list[str]) -> list[Case]:
    return [case for case in cases if any(fnmatch(case.name, each) for each in patterns)]


def _rival_gaps(
    bench: Bench, rivals: list[Rival], cases: list[Case], limit: float
) -> dict[tuple, float | str]:
    """By case and rival: a gap, or why there is none."""
    chosen = _matching(cases, bench.options.rival_cases)

    def run(job: tuple[Case, Rival]) -> tuple[tuple, float | str]:
        case, rival = job
        found = run_rival(rival, case.problem, limit * bench.options.time_scale)
        return (case.name, rival.name), found if isinstance(found, str) else case.gap(found)

    with ThreadPoolExecutor(bench.options.threads) as pool:
        return dict(pool.map(run, [(case, rival) for case in chosen for rival in rivals]))


def _cell(gap: float | str) -> str:
    return gap if isinstance(gap, str) else f"{gap:.2f}%"


def _summary(results: list[float | str]) -> str:
    gaps = [gap for gap in results if not isinstance(gap, str)]
    valid = f"{len(gaps)} of {len(results)} runs valid"
    if not gaps:
        return valid
    reached = sum(gap <= 0 for gap in gaps)
    figures = f"mean {mean(gaps):.2f}%, worst {max(gaps):.2f}%"
    return f"{valid}, {reached} at best-known or better, {figures}"


def _best_known(bench: Bench, objective: Objective, suffix: str = "", limit: float = 5) -> None:
    cases = _matching(best_known_splits(objective, suffix), bench.options.only)
    rivals = [RIVALS[key] for key in bench.options.rivals if objective in RIVALS[key].objectives]
    theirs, ours = _rival_gaps(bench, rivals, cases, limit), {}

    def row(case: Case) -> list[str]:
        runs = [bench.solve(case.problem, control) for control in bench.controls(limit)]
        solutions, seconds = zip(*runs, strict=True)
        gaps = ours[case.name] = [case.gap(solution) for solution in solutions]
        cells = [case.name, f"{case.best_known:g}", _cell(mean(gaps)), _cell(max(gaps))]
        cells += [_over_bound(solutions), f"{max(seconds):.2f}"]
        return cells + [_cell(theirs.get((case.name, rival.name), "not run")) for rival in rivals]

    headers = ["Case", "Best known", "Mean gap", "Worst gap", "Over our bound", "Most seconds"]
    print_table(headers + [rival.name for rival in rivals], map(row, cases))
    for family in dict.fromkeys(case.family for case in cases):
        names = [case.name for case in cases if case.family == family]
        title = f"- {objective}, the {len(names)} {family} cases"
        print(f"{title}, georoute: {_summary([gap for name in names for gap in ours[name]])}")
        for rival in rivals:
            results = [theirs[name, rival.name] for name in names if (name, rival.name) in theirs]
            print(f"{title}, {rival.name}: {_summary(results)}")


def _usa(bench: Bench) -> None:
    problem = closed_routes(
        _points("usa13509"), 200, kind=PLANE_NEAREST, min_stops=60, max_stops=75
    )
    runs = [bench.solve(problem, control) for control in bench.controls(60)]
    long_run = bench.solve(problem, next(bench.controls(bench.options.long_seconds)))
    gaps = [100 * (found.cost / long_run[0].cost - 1) for found, _ in [*runs, long_run]]
    rows = [
        [f"{seconds:.1f}", f"{found.cost:,.0f}", _cell(gap), _over_bound([found])]
        for (found, seconds), gap in zip([*runs, long_run], gaps, strict=True)
    ]
    print_table(["Seconds", "Total", "Over the long run", "Over our bound"], rows)
    print(
        f"- usa13509, 200 routes of 60 to 75 stops: feasible, a mean of {mean(gaps[:-1]):.2f}% "
        f"over the long run, at most {peak_memory_mb():.0f} MB"
    )


def monterrey() -> Problem:
    """The stores, with an office at their median position. Costs are metres."""
    lonlat = monterrey_with_office()
    metric = point_metric(earth_centred(lonlat), GLOBE)
    return closed_routes(
        metric,
        plane=project(lonlat)[0],
        travel_time=metric._replace(scale=1 / _METRES_PER_SECOND),
        service=np.append(0.0, np.full(len(lonlat) - 1, _VISIT_SECONDS)),
        max_duration=_SHIFT_SECONDS,
    )


class Days(NamedTuple):
    """A plan's routes as working days."""

    kilometres: float
    hours: Floats

    @property
    def spread(self) -> float:
        """Percent by which the longest day exceeds the shortest."""
        return 100 * (self.hours.max() / self.hours.min() - 1)


def _days(problem: Problem, solution: Solution) -> Days:
    sized, shift = problem.with_route_count(len(solution.routes)), problem.duration_limit
    metres = route_totals(sized, solution.routes, problem.metric, None).sum()
    seconds = route_totals(sized, solution.routes, shift.travel, shift.service)
    return Days(metres / 1000, seconds / 3600)


def _workday(bench: Bench) -> None:
    problem = monterrey()
    problem = replace(problem, reserve=problem.slots)
    shift, seconds = problem.duration_limit, 10 * bench.options.time_scale
    even = replace(problem, objective="longest", metric=shift.travel, minimizes_duration=True)
    fleets = [solve_fewest(problem, control) for control in bench.controls(10)]
    short = [fleet.solution for fleet in fleets]
    fair = [solve_fewest(even, control).solution for control in bench.controls(10)]
    plans = [("georoute, total", found) for found in short]
    plans += [("georoute, longest", found) for found in fair]
    count, problem = max(len(found.routes) for found in short), replace(problem, reserve=None)
    if "pyvrp" in bench.options.rivals:
        spare, equal = problem.with_route_count(2 * count), problem.with_route_count(count)
        plans.append(("PyVRP, fewest", run_rival(RIVALS["pyvrp"], spare, seconds, fewest=True)))
        plans.append((f"PyVRP, given {count}", run_rival(RIVALS["pyvrp"], equal, seconds)))

    def row(name: str, found: Solution | str) -> list[object]:
        if isinstance(found, str):
            return [name, found, "", "", "", ""]
        days = _days(problem, found)
        hours = f"{days.hours.min():.2f} to {days.hours.max():.2f}"
        cells = [f"{days.kilometres:.1f}", hours, f"{days.spread:.2f}%", _over_bound([found])]
        return [name, len(found.routes), *cells]

    headers = ["Solver", "Routes", "km", "Hours", "Days differ by", "Over our bound"]
    print_table(headers, [row(*plan) for plan in plans])
    travel = mean(found.cost for found in short)
    print(
        f"- Monterrey: {count} routes (proven: at least {fleets[0].at_least}), a mean of "
        f"{travel / 1000:.1f} km; with `longest` the days differ by at most "
        f"{max(_days(problem, found).spread for found in fair):.2f}%"
    )
    for name, found in plans[len(short) + len(fair) :]:
        if not isinstance(found, str):
            excess = 100 * (travel / found.cost - 1)
            print(f"- {name}: {len(found.routes)} routes; our travel is {excess:+.2f}% beside it")


_GROUPS: dict[str, Callable[[Bench], None]] = {
    "total": lambda bench: _best_known(bench, "total"),
    "longest": lambda bench: _best_known(bench, "longest"),
    "large": lambda bench: _best_known(bench, "longest", "_large", 15),
    "usa": _usa,
    "workday": _workday,
}


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("groups", nargs="*", help=f"of {', '.join(_GROUPS)}; all by default")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--rivals", nargs="*", choices=RIVALS, help="all, unless some are named")
    parser.add_argument("--rival-cases", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--long-seconds", type=float, default=600, help="of usa's long run")
    parser.add_argument("--time-scale", type=float, default=1, help="multiplies every time limit")
    options = parser.parse_args()
    if unknown := set(options.groups) - set(_GROUPS):
        parser.error(f"there is no group {min(unknown)}")
    options.rivals = [] if options.rivals is None else options.rivals or list(RIVALS)
    return options


def main() -> None:
    """Run the groups that the command names."""
    options = _options()
    with clock_without_compilation(lambda: None) as clock:
        bench = Bench(options, clock)
        # Loading the compiled kernels is no part of any case's time.
        solve_auto(next(best_known_splits("total")).problem, Control(effort=0.05))
        solve_auto(next(best_known_splits("longest", "_large")).problem, Control(effort=0.3))
        for group in options.groups or _GROUPS:
            began = time.monotonic()
            print(f"## {group}\n")
            _GROUPS[group](bench)
            print(f"\nThis took {time.monotonic() - began:.0f} s.\n")


if __name__ == "__main__":
    main()
