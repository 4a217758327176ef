"""The multilevel search of long routes (Walshaw, 2002): each level's plan starts the next finer."""

from dataclasses import replace

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.control import Control
from georoute.solve.model.metric import leg_costs
from georoute.solve.model.problem import Problem
from georoute.solve.vrp.additive.construction.assignment import assigned_plan, can_assign, even_plan
from georoute.solve.vrp.additive.construction.split import split_tour
from georoute.solve.vrp.additive.decomposition.coarsening import Coarsening
from georoute.solve.vrp.additive.decomposition.reordering import with_routes_reordered
from georoute.solve.vrp.additive.decomposition.rounds import improve_in_rounds
from georoute.solve.vrp.additive.effort import affordable_steps
from georoute.solve.vrp.additive.memetic import MemeticSearch, fits_matrix
from georoute.solve.vrp.additive.route_set import RouteSet

_COARSE_SHARE = 0.25
_COARSENING = 4
_LEAST_COARSENING = 1.6
_FEWEST_STOPS, _FEWEST_STOPS_IN_ROUTE = 250, 25
# Steps a stop, times the part of Split's cost that lies in legs to and from the bases.
_BREAK_EVEN = 7


def is_worthwhile(split: RouteSet, control: Control) -> bool:
    """Whether there is time to win back more than coarsening loses of the giant tour's order.

    What it can win is the straight legs to and from the bases, which pass stops by.
    """
    problem = split.problem
    firsts, lasts = np.array([(stops[0], stops[-1]) for stops in split.routes]).T
    legs = leg_costs(problem.metric, np.r_[problem.starts, lasts], np.r_[firsts, problem.ends])
    steps_per_stop = affordable_steps(problem, control) / len(problem.stops)
    return bool(steps_per_stop * legs.sum() > _BREAK_EVEN * split.rank.total)


def search(split: RouteSet, order: Ints, control: Control, random: np.random.Generator) -> RouteSet:
    """The best plan found, which is at worst this Split of the giant tour."""
    start = _from_coarser(split.problem, order, control, random) or split
    # The coarse levels are small, so without a deadline they use about half of their share.
    rest = control.share(1 - _COARSE_SHARE / 2) if control.deadline is None else control
    return improve_in_rounds(start, rest, random, best=split)


def _from_coarser(
    problem: Problem, order: Ints, control: Control, random: np.random.Generator
) -> RouteSet | None:
    """A plan with the shape of a coarser problem's best one, if there is such a problem."""
    fewest = max(_FEWEST_STOPS, _FEWEST_STOPS_IN_ROUTE * problem.route_count)
    if len(order) < _LEAST_COARSENING * fewest or control.expired():
        return None
    coarsening = Coarsening(problem, order, max(len(order) // _COARSENING, fewest))
    coarse, share = coarsening.problem, control.quiet().share(_COARSE_SHARE)
    if not can_assign(coarse):
        return None
    start = _from_coarser(coarse, coarsening.order, share, random)
    if start is None and fits_matrix(coarse):
        # EAX refines details that a coarse plan does not pass on, and is slow to compile.
        memetic = MemeticSearch(even_plan(coarse, coarsening.order), random, recombines=False)
        plan = memetic.improve(share)
    else:
        start = start or assigned_plan(coarse, split_tour(coarse, coarsening.order))
        plan = improve_in_rounds(start, share, random)
    plan = coarsening.refined(plan)
    if control.expired():
        return plan
    # The runs come in a poor order. One descent is quick, and no slice of time may cut it short.
    return with_routes_reordered(plan, 1, replace(control, deadline=None), 0)
