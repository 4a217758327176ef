"""A lower bound on the cost of any problem, from the methods that handle it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from georoute.solve.bounds.additive import additive_bound, additive_relaxation, default_budget
from georoute.solve.bounds.budget import BudgetSpentError
from georoute.solve.bounds.column_generation.bound import (
    before_generation,
    cost_generation,
    generation_budget,
    memory_for,
    suits,
)
from georoute.solve.bounds.demand import Demand, demand_like, fills_every_route, serves_all, without
from georoute.solve.bounds.moats import moat_bounds
from georoute.solve.bounds.route_counts import summed_routes
from georoute.solve.bounds.route_limits import reach_of
from georoute.solve.bounds.slot_kinds import by_node
from georoute.solve.bounds.unservable import unservable
from georoute.solve.control import Control
from georoute.solve.model.check import TOLERANCE, bounded
from georoute.solve.model.features import ADDITIVE, features
from georoute.solve.model.problem import Problem
from georoute.solve.model.solution import Solution

_SHORT_ROUTE = 15


def lower_bound(problem: Problem, control: Control, incumbent: Solution) -> float | None:
    """No solution in the problem's slots that misses no more than the incumbent costs less."""
    return _bound(*servable_part(problem, control, incumbent), control)


def with_bound(problem: Problem, solution: Solution, control: Control) -> Solution:
    """The solution with a bound, and with `most_served` if plainly no plan misses less."""
    if solution.optimal:
        return solution
    part, served = servable_part(problem, control, solution)
    if serves_all(part, served) or fills_every_route(part, served):
        solution = bounded(replace(solution, most_served=True), solution.lower_bound)
    return solution if solution.optimal else bounded(solution, _bound(part, served, control))


def servable_part(
    problem: Problem, control: Control, incumbent: Solution
) -> tuple[Problem, Solution]:
    """Both without the stops that no plan serves, and the problem without its reserve or margin."""
    problem = replace(problem, reserve=None).lenient
    if not len(incumbent.unserved):
        return problem, incumbent
    lost = unservable(problem, control.time_share(0.3), incumbent.unserved)
    return without(problem, incumbent, lost)


def _bound(problem: Problem, incumbent: Solution, control: Control) -> float | None:
    if not moat_bounds.accepts(problem):
        return None
    if not len(problem.stops):
        return incumbent.cost
    best = 0.0
    for bound in _bounds(problem, demand_like(problem, incumbent), incumbent, control):
        best = max(best, bound)
        if best >= incumbent.cost * (1 - TOLERANCE):
            break
    return best


def _bounds(
    problem: Problem, demand: Demand, incumbent: Solution, control: Control
) -> Iterator[float]:
    additive = additive_relaxation(problem) if demand.required.all() else None
    by_columns = _prefers_columns(problem, incumbent, control)
    brief = before_generation(control) if by_columns else control
    if additive is not None:
        yield additive_bound(additive, brief, incumbent, not by_columns)
    else:
        with suppress(BudgetSpentError):
            yield from _quick_bounds(problem, demand, control)
    if by_columns and not control.expired():
        yield from column_bounds(problem, demand, incumbent, control)


def column_bounds(
    problem: Problem, demand: Demand, incumbent: Solution, control: Control
) -> Iterator[float]:
    """Bounds from column generation, until its duals settle or its budget ends."""
    budget = generation_budget(problem, control)
    with suppress(BudgetSpentError):
        generation = cost_generation(problem, demand, incumbent, memory_for(control), budget)
        for certificate in generation.certificates(budget):
            yield generation.value(certificate) / summed_routes(problem)


def _prefers_columns(problem: Problem, incumbent: Solution, control: Control) -> bool:
    """Forests and cuts do as well where only the numbers of stops are limited, in long routes."""
    routes = sum(len(stops) > 0 for stops in incumbent.routes)
    if features(problem) in ADDITIVE:
        short = len(problem.stops) <= _SHORT_ROUTE * routes
        if routes == 1 or problem.objective == "longest" or not (problem.duration_limit or short):
            return False
    return suits(problem, routes, control)


def _quick_bounds(problem: Problem, demand: Demand, control: Control) -> Iterator[float]:
    budget, routes = default_budget(len(problem.stops), control), summed_routes(problem)
    visit_costs = by_node(problem, problem.visit_costs)[:-1]
    visiting = demand.least_sum(visit_costs)
    if problem.objective == "longest":
        before, after = reach_of(problem, problem.metric, budget)
        yield float(np.max(before + visit_costs + after, where=demand.required, initial=0.0))
    yield visiting / routes
    for travel in moat_bounds(problem, demand, budget):
        yield (travel + visiting) / routes
