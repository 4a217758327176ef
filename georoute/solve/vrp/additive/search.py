"""Chooses the search that suits a problem's size, the length of its routes, and the time."""

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.control import Control
from georoute.solve.model.check import checked
from georoute.solve.model.features import ADDITIVE, handles
from georoute.solve.model.problem import Problem
from georoute.solve.model.solution import Solution
from georoute.solve.model.subproblem import tour_subproblem
from georoute.solve.second_compiler import compiling_meanwhile
from georoute.solve.tsp import search_tour
from georoute.solve.vrp.additive.construction.assignment import assigned_plan, can_assign, even_plan
from georoute.solve.vrp.additive.construction.split import split_tour
from georoute.solve.vrp.additive.decomposition import multilevel
from georoute.solve.vrp.additive.decomposition.regions import roughly_ordered
from georoute.solve.vrp.additive.decomposition.rounds import improve_in_rounds
from georoute.solve.vrp.additive.effort import affordable_steps
from georoute.solve.vrp.additive.memetic import MemeticSearch, fits_matrix
from georoute.solve.vrp.additive.route_set import RouteSet

_LONG_ROUTE = 70
# At these sizes decomposition draws level with the memetic search.
_MOST_STOPS_IN_LONG_ROUTES = {"total": 750, "longest": 500}
# With fewer steps a stop, setting up sub-problems takes much of the time.
_HURRIED_STEPS = 100
_GIANT_TOUR_SHARES = (0.08, 0.5)
# The giant tour of long routes is worth this many steps a stop, even if that is much of the time.
_GIANT_TOUR_STEPS = 25


@handles(ADDITIVE)
def search_split(
    problem: Problem, control: Control, initial: Solution | None = None
) -> Solution | None:
    """The best plan found, never worse than `initial`. None if none fitted the limits."""
    if not len(problem.stops):
        return checked(problem, [problem.stops] * problem.route_count)
    if not can_assign(problem):
        return None
    search = _memetic if _suits_memetic(problem, control) else _decomposed
    given = RouteSet(problem, list(initial.routes)) if initial else None
    plan = search(problem, given, control, np.random.default_rng(control.seed))
    if not plan.fits:
        return initial
    found = checked(problem, plan.routes)
    return initial if initial and initial.rank <= found.rank else found


def _memetic(
    problem: Problem, given: RouteSet | None, control: Control, random: np.random.Generator
) -> RouteSet:
    plan = given or even_plan(problem, roughly_ordered(problem.metric, problem.stops, random))
    return plan if control.expired() else MemeticSearch(plan, random).improve(control)


def _decomposed(
    problem: Problem, given: RouteSet | None, control: Control, random: np.random.Generator
) -> RouteSet:
    if given:
        return improve_in_rounds(given, control, random)
    may_coarsen = _has_long_routes(problem) and not _is_hurried(problem, control)
    with compiling_meanwhile(control, "split"):
        order = _giant_tour(problem, control.quiet())
    if control.expired():
        return even_plan(problem, order)
    split = assigned_plan(problem, split_tour(problem, order))
    split.report(control)
    if may_coarsen and multilevel.is_worthwhile(split, control):
        return multilevel.search(split, order, control, random)
    return improve_in_rounds(split, control, random)


def _suits_memetic(problem: Problem, control: Control) -> bool:
    few_stops = len(problem.stops) <= _MOST_STOPS_IN_LONG_ROUTES[problem.objective]
    return fits_matrix(problem) and (
        few_stops or not _has_long_routes(problem) or _is_hurried(problem, control)
    )


def _has_long_routes(problem: Problem) -> bool:
    return len(problem.stops) > _LONG_ROUTE * problem.route_count


def _is_hurried(problem: Problem, control: Control) -> bool:
    return affordable_steps(problem, control) < _HURRIED_STEPS * len(problem.stops)


def _giant_tour(problem: Problem, control: Control) -> Ints:
    """The stops along one short tour from the first route's start."""
    wanted = _GIANT_TOUR_STEPS * len(problem.stops) if _has_long_routes(problem) else 0
    share = np.clip(wanted / max(affordable_steps(problem, control), 1), *_GIANT_TOUR_SHARES)
    tour = tour_subproblem(problem.metric, problem.starts[0], problem.stops, problem.starts[0])
    return tour.places[search_tour(tour.problem, control.share(float(share))).routes[0]]
