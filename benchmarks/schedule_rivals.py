"""PyVRP and VROOM on problems with windows, loads and duration limits, judged by our own check."""

import multiprocessing
from collections.abc import Callable
from importlib.util import find_spec

import numpy as np

from benchmarks.rivals import Routes, all_legs
from georoute.core.arrays import Floats, Ints
from georoute.solve.model.check import checked, violation
from georoute.solve.model.problem import Problem
from georoute.solve.model.solution import Solution

# Both rivals take whole numbers. Times are rounded against them, so that their plans truly fit.
_LARGEST_LEG = 1e5
_NEVER = 2**31 - 1
_GRACE_SECONDS = 90


class _Rounded:
    """The problem in whole numbers. Days stand for kinds of vehicle."""

    def __init__(self, problem: Problem) -> None:
        assert problem.travel_time is not None
        costs, times = all_legs(problem.metric), all_legs(problem.travel_time)
        self.cost_scale, self._scale = (
            10 ** np.ceil(np.log10(_LARGEST_LEG / 10 / legs.max())) for legs in (costs, times)
        )
        self.costs = np.round(costs * self.cost_scale).astype(np.int64)
        self.times, self.service = self.up(times), self.up(problem.visits.service)
        visits, slots = problem.visits, problem.slots
        self.loads = np.zeros(len(costs), int) if visits.loads is None else visits.loads.astype(int)
        self.capacities = np.minimum(slots.capacity, _NEVER).astype(int)
        spans = np.array(
            [
                visits.windows.at(p, 0)[0] if visits.windows else (0, np.inf)
                for p in range(len(costs))
            ]
        )
        self.opens, self.closes = self.up(spans[:, 0]), self.down(spans[:, 1])
        self.allowed = np.ones((len(costs), problem.day_count), np.bool_)
        if visits.patterns is not None:
            self.allowed = np.array([visits.patterns.at(p).any(axis=0) for p in range(len(costs))])
            self.allowed[0] = True

    def up(self, times: Floats) -> Ints:
        return np.ceil(times * self._scale - 1e-6).astype(np.int64)

    def down(self, times: Floats) -> Ints:
        return np.minimum(np.floor(times * self._scale + 1e-6), _NEVER).astype(np.int64)


def pyvrp_routes(problem: Problem, seconds: float, seed: int, fewest: bool = False) -> Routes:
    """PyVRP's routes for each slot. With `fewest`, it pays for each route that it uses."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    whole, slots = _Rounded(problem), problem.slots
    columns = [
        slots.days,
        whole.capacities,
        whole.down(slots.max_duration),
        whole.down(slots.latest_return),
    ]
    kinds, kind_of, counts = np.unique(
        np.column_stack(columns), axis=0, return_inverse=True, return_counts=True
    )
    # A stop that a vehicle may not serve is very far away in that vehicle's profile.
    barred = [100 * whole.costs.max() * ~(day[:, None] & day) for day in whole.allowed.T]
    for matrix in barred:
        np.fill_diagonal(matrix, 0)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in whole.costs],
        clients=[
            pyvrp.Client(
                stop,
                [whole.loads[stop]],
                service_duration=whole.service[stop],
                tw_early=whole.opens[stop],
                tw_late=whole.closes[stop],
            )
            for stop in problem.stops
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[
            pyvrp.VehicleType(
                count,
                [capacity],
                fixed_cost=fewest * 2 * int(whole.costs.max()),
                shift_duration=duration,
                tw_late=latest,
                profile=day,
            )
            for (day, capacity, duration, latest), count in zip(kinds, counts, strict=True)
        ],
        distance_matrices=[whole.costs + extra for extra in barred],
        duration_matrices=[whole.times + extra for extra in barred],
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    free = [np.flatnonzero(kind_of.ravel() == kind).tolist() for kind in range(len(kinds))]
    routes: Routes = [[] for _ in range(len(slots))]
    for route in best.routes():
        stops = [int(problem.stops[visit.idx]) for visit in route if visit.is_client()]
        routes[free[route.vehicle_type()].pop()] = stops
    return routes


def vroom_routes(problem: Problem, seconds: float, seed: int) -> Routes:
    """VROOM's routes at its deepest level, on both cores. It has no seed, and no duration limit."""
    from datetime import timedelta

    import vroom

    whole, slots, model = _Rounded(problem), problem.slots, vroom.Input()
    model.set_durations_matrix("car", whole.times.tolist())
    for slot, latest in enumerate(whole.down(slots.latest_return).tolist()):
        shift, capacity = vroom.TimeWindow(0, latest), [int(whole.capacities[slot])]
        model.add_vehicle(vroom.Vehicle(slot, start=0, end=0, capacity=capacity, time_window=shift))
    for stop in problem.stops.tolist():
        window = vroom.TimeWindow(int(whole.opens[stop]), int(whole.closes[stop]))
        facts = {"delivery": [int(whole.loads[stop])], "default_service": int(whole.service[stop])}
        model.add_job(vroom.Job(stop, location=stop, time_windows=[window], **facts))
    steps = model.solve(5, nb_threads=2, timeout=timedelta(seconds=seconds)).routes
    jobs = steps[steps["type"] == "job"]
    return [jobs["id"][jobs["vehicle_id"] == slot].tolist() for slot in range(len(slots))]


def rival_solutions(
    solve: Callable[..., Routes], runs: list[tuple[Problem, float, int]], **options: bool
) -> list[Solution | None]:
    """The result of each (problem, seconds, seed), two at a time. None where it broke a rule."""
    if find_spec("pyvrp" if solve is pyvrp_routes else "vroom") is None:
        raise SystemExit("The rivals are not installed: run `make benchmarks-setup`.")
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        jobs = [pool.apply_async(solve, run, options) for run in runs]
        answers = [job.get(run[1] + _GRACE_SECONDS) for job, run in zip(jobs, runs, strict=True)]
    plans = [[np.array(stops, np.int64) for stops in routes] for routes in answers]
    return [
        None if violation(problem, routes) else checked(problem, routes)
        for (problem, _, _), routes in zip(runs, plans, strict=True)
    ]
