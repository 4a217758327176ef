"""The visits that a plan must make if it is to miss no more than a given one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Bools, Floats, Ints
from georoute.solve.model.problem import Problem
from georoute.solve.model.solution import Solution
from georoute.solve.model.visits import REQUIRED

_ROUNDING = 2e-9


class Demand(NamedTuple):
    """By stop. Those that are left out are not `required`, and weigh `allowance` at most."""

    counts: Ints
    required: Bools
    weights: Floats
    allowance: float

    def most_saved(self, values: Floats) -> float:
        """No stops that may be left out together are worth more: a fractional knapsack."""
        free = np.flatnonzero(~self.required & (values > 0))
        free = free[(self.weights[free] / values[free]).argsort(kind="stable")]
        weights = self.weights[free]
        room = self.allowance - (weights.cumsum() - weights)
        parts = np.divide(room, weights, out=np.ones(len(free)), where=weights > 0)
        return float((values[free] * parts.clip(0, 1)).sum())

    def least_sum(self, by_visit: Floats) -> float:
        """The least that the visits made are worth."""
        return float((self.counts * by_visit).sum()) - self.most_saved(self.counts * by_visit)


def required_demand(problem: Problem) -> Demand:
    """What every solution serves."""
    priorities, stops = problem.visits.priorities, problem.stops
    required = (
        np.ones(len(stops), np.bool_) if priorities is None else priorities[stops] == REQUIRED
    )
    return Demand(problem.visits.counts[stops], required, np.zeros(len(stops)), 0.0)


def demand_like(problem: Problem, solution: Solution) -> Demand:
    """What every solution serves that misses no more than this one."""
    demand = required_demand(problem)
    if problem.visits.priorities is None:
        return demand
    priorities, (missed, missed_visits) = problem.visits.priorities[problem.stops], solution.missed
    weights = np.where(demand.required, 0.0, np.maximum(priorities, 0.0))
    allowance = (missed - priorities[priorities < 0].sum()) * (1 + _ROUNDING) + _ROUNDING
    required = demand.required | (weights > allowance)
    free = priorities[~required]
    single = (demand.counts[~required] == 1).all()
    if not free.any() or (single and (free == free[0]).all() and free[0] > 0):
        # Priorities tell no two plans apart that miss equally many visits.
        weights, allowance = demand.counts.astype(np.float64), float(missed_visits)
    return Demand(demand.counts, required | (weights > allowance), weights, float(allowance))


def serves_all(problem: Problem, solution: Solution) -> bool:
    """Whether it serves every stop, and any plan that does not misses more."""
    priorities = problem.visits.priorities
    return priorities is None or not (
        len(solution.unserved) or (priorities[problem.stops] < 0).any()
    )


def fills_every_route(problem: Problem, solution: Solution) -> bool:
    """Whether no plan makes more visits, and none misses less by leaving out other stops."""
    priorities = problem.visits.priorities
    sizes = np.array([len(stops) for stops in solution.routes])
    if priorities is None or (sizes < problem.slots.max_stops).any():
        return False
    optional = problem.stops[priorities[problem.stops] != REQUIRED]
    kinds = {*zip(priorities[optional], problem.visits.counts[optional], strict=True)}
    return len(kinds) == 1 and bool(priorities[optional[0]] >= 0)


def without(problem: Problem, solution: Solution, lost: Ints) -> tuple[Problem, Solution]:
    """Both, as if these stops, which the solution leaves out, had never been asked for."""
    priorities = problem.visits.priorities
    if priorities is None:
        return problem, solution
    unserved = np.setdiff1d(solution.unserved, lost)
    missed = float(priorities[unserved].sum()), int(problem.visits.counts[unserved].sum())
    smaller = problem.with_visits(stops=np.setdiff1d(problem.stops, lost))
    return smaller, replace(solution, unserved=unserved, missed=missed)
