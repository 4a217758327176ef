"""The tour search inside each route, which orders a long one far better than annealing does."""

from dataclasses import replace

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.control import Control
from georoute.solve.model.subproblem import tour_subproblem
from georoute.solve.tsp.route import Route
from georoute.solve.tsp.search import improved_route
from georoute.solve.vrp.additive.route_set import RouteSet, time_allowed

# A restart seldom helps a route that the annealing is about to change again.
_LARGEST_POPULATION = 100


def with_routes_reordered(
    plan: RouteSet, tour_count: float, control: Control, seed: int
) -> RouteSet:
    """The same stops in each route, in an order that costs no more and adds no overtime."""
    problem = plan.problem
    count = int(np.clip(tour_count, 1, _LARGEST_POPULATION))

    def reorder(slot: int, share: Control) -> Ints:
        stops = plan.routes[slot]
        if share.expired():
            return stops
        part = tour_subproblem(problem.metric, problem.starts[slot], stops, problem.ends[slot])
        tour = part.problem
        route = Route(tour.metric, int(tour.starts[0]), part.local(stops), int(tour.ends[0]))
        found: Ints = part.places[improved_route(route, count, share, keep=True).stops]
        return found

    # The longest go first, so that the threads finish together.
    slots = np.argsort(-plan.sizes, kind="stable").tolist()
    found = replace(control.quiet(), seed=seed).map_timed(
        reorder, slots, plan.sizes[slots].tolist()
    )
    new = RouteSet(problem, [found[rank] for rank in np.argsort(slots)])
    late = new.times > np.maximum(plan.times, time_allowed(problem))
    return RouteSet(problem, [(plan if late[s] else new).routes[s] for s in range(len(slots))])
