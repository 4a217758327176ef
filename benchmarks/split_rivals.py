"""Other solvers on our problems of closed routes from node 0. Each gets one thread."""

import multiprocessing
import os
from collections.abc import Callable
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np

from benchmarks.rivals import Routes, all_legs, lkh_call, lkh_weights, ortools_settings
from georoute.core.arrays import Ints
from georoute.solve.model.check import checked, violation
from georoute.solve.model.metric import PLANE_NEAREST
from georoute.solve.model.problem import Problem
from georoute.solve.model.solution import Solution

_GRACE_SECONDS = 10
# The rivals take integers. Real costs are scaled so that the dearest leg is this many units.
_FINEST = 100_000


def _whole_costs(problem: Problem) -> Ints:
    costs = all_legs(problem.metric)
    scale = 1 if problem.metric.kind == PLANE_NEAREST else _FINEST / costs.max()
    return np.rint(costs * scale).astype(np.int64)


def _lkh(problem: Problem, seconds: float) -> Routes:
    size = problem.place_count
    parameters = [
        "SPECIAL",
        "PROBLEM_FILE = :stdin:",
        f"SALESMEN = {problem.route_count}",
        f"MTSP_MIN_SIZE = {problem.min_stops}",
        f"MTSP_MAX_SIZE = {problem.max_stops}",
        f"MTSP_OBJECTIVE = {'MINSUM' if problem.objective == 'total' else 'MINMAX'}",
        "INITIAL_TOUR_ALGORITHM = MTSP",
        "PRECISION = 10",
        "RUNS = 1000000",
        "MAX_TRIALS = 10000",
        f"TIME_LIMIT = {seconds}",
        f"TOTAL_TIME_LIMIT = {seconds}",
    ]
    instance = ["TYPE : TSP", f"DIMENSION : {size}", *lkh_weights(_whole_costs(problem))]
    tour = np.array(lkh_call(parameters, instance)())
    # Nodes past the last site are copies of the depot.
    tour = np.roll(np.where(tour >= size, 0, tour), -int(tour.argmin()))
    return [route[1:].tolist() for route in np.split(tour, np.flatnonzero(tour == 0)[1:])]


def _ortools(problem: Problem, seconds: float) -> Routes:
    from ortools.constraint_solver import pywrapcp

    costs = _whole_costs(problem)
    manager = pywrapcp.RoutingIndexManager(problem.place_count, problem.route_count, 0)
    model = pywrapcp.RoutingModel(manager)
    legs = model.RegisterTransitMatrix(costs.tolist())
    model.SetArcCostEvaluatorOfAllVehicles(legs)
    visits = model.RegisterUnaryTransitVector([0] + [1] * len(problem.stops))
    model.AddDimension(visits, 0, problem.max_stops, True, "stops")
    for route in range(problem.route_count):
        # With a hard minimum it finds no first plan, so the minimum is soft but dear.
        model.SetVehicleUsedWhenEmpty(True, route)
        model.GetDimensionOrDie("stops").SetCumulVarSoftLowerBound(
            model.End(route), problem.min_stops, 200 * int(costs.max())
        )
    if problem.objective == "longest":
        model.AddDimension(legs, 0, int(costs.sum()), True, "length")
        model.GetDimensionOrDie("length").SetGlobalSpanCostCoefficient(100)
    found = model.SolveWithParameters(ortools_settings(seconds))
    routes: Routes = []
    for route in range(problem.route_count if found else 0):
        routes.append([])
        index = model.Start(route)
        while not model.IsEnd(index := found.Value(model.NextVar(index))):
            routes[-1].append(manager.IndexToNode(index))
    return routes


def _pyvrp(problem: Problem, seconds: float, *, fewest: bool = False) -> Routes:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    costs, shift = _whole_costs(problem), problem.duration_limit
    times, visits, limits = np.zeros_like(costs), np.zeros(len(costs), np.int64), {}
    if shift is not None:
        # In hundredths of a second, rounded against the rival so that its plans truly fit.
        times = np.ceil(100 * all_legs(shift.travel)).astype(np.int64)
        visits = np.ceil(100 * shift.service).astype(np.int64)
        limits = {"shift_duration": int(100 * shift.limit)}
    fleet = pyvrp.VehicleType(
        problem.route_count, [problem.max_stops], fixed_cost=fewest * 2 * int(costs.max()), **limits
    )
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in problem.plane],
        clients=[pyvrp.Client(s, [1], service_duration=visits[s]) for s in problem.stops],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[fleet],
        distance_matrices=[costs],
        duration_matrices=[times],
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), collect_stats=False).best
    return [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]


class Rival(NamedTuple):
    """A solver, the module that it needs, and the objectives that it has."""

    name: str
    module: str
    solve: Callable[..., Routes]
    objectives: tuple[str, ...]


RIVALS = {
    "lkh": Rival("LKH-3", "elkai", _lkh, ("total", "longest")),
    "ortools": Rival("OR-Tools", "ortools", _ortools, ("total", "longest")),
    "pyvrp": Rival("PyVRP", "pyvrp", _pyvrp, ("total",)),
}


def _silence() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def run_rival(rival: Rival, problem: Problem, seconds: float, **options: bool) -> Solution | str:
    """The rival's plan, checked and costed by our rules, or why there is none.

    With `fewest`, which only PyVRP takes, it pays for each route and may leave some unused.
    """
    if find_spec(rival.module) is None:
        return "not installed"
    with multiprocessing.get_context("spawn").Pool(1, _silence) as pool:
        try:
            job = pool.apply_async(rival.solve, (problem, seconds), options)
            routes = [np.array(stops, np.int64) for stops in job.get(seconds + _GRACE_SECONDS)]
        except multiprocessing.TimeoutError:
            return "no answer in time"
        except Exception as error:
            return f"failed: {type(error).__name__}"
    if not routes:
        return "no plan"
    if problem.duration_limit is not None:
        problem = problem.with_route_count(len(routes))
    return "breaks the limits" if violation(problem, routes) else checked(problem, routes)
