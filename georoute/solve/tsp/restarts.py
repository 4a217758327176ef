"""Restarts of EAX with ever larger populations, each joined by the best tour so far."""

import math

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.control import Control
from georoute.solve.kernels.random import new_streams
from georoute.solve.tsp.construction import nearest_neighbour_tour
from georoute.solve.tsp.eax.population import Evolution
from georoute.solve.tsp.lin_kernighan import descend
from georoute.solve.tsp.route import Route
from georoute.solve.tsp.tour import Tour, tour_through
from georoute.solve.tsp.transformation import Transformation, transform

# A population takes two or three times as long to converge as to construct.
_CONSTRUCTION_SHARE = 0.3
_LARGEST_POPULATION = 400
_LEAST_POPULATION = 8
_MOST_NODES_IN_POPULATION = 3_000_000
_MOST_STALLED_RESTARTS = 5
_LEAST_NODES_FOR_THREADS = 150


def evolved_route(route: Route, tour_count: int, control: Control, *, keep: bool) -> Route:
    """The best route found, which is this one at worst.

    Without a deadline, `tour_count` tours are built. With `keep`, its own order joins them.
    """
    if len(route.stops) < 3:
        return min(route, route.through(route.stops[::-1]), key=Route.cost)
    transformed = transform(route, control)
    if transformed is None:
        return route
    if len(transformed.names) < _LEAST_NODES_FOR_THREADS:
        control = control.on_one_thread()
    budget = tour_count if control.deadline is None else math.inf
    best = _restart(transformed, transformed.given if keep else None, budget, control)
    return route if best is None else min(route, transformed.route_along(best), key=Route.cost)


def _restart(
    transformed: Transformation, best: Ints | None, tour_count: float, control: Control
) -> Ints | None:
    random, size = np.random.default_rng(control.seed), len(transformed.names)
    largest = min(_LARGEST_POPULATION, _MOST_NODES_IN_POPULATION // size)
    population_size = max(size // 5, _LEAST_POPULATION)
    least_cost, stalled = math.inf, 0
    while tour_count > 0 and stalled < _MOST_STALLED_RESTARTS and not control.expired():
        count = int(min(population_size, largest, tour_count))
        tours = _first_generation(transformed, best, new_streams(random, count), control)
        best = Evolution(transformed, tours, random, control).run()
        cost = transformed.cost_along(best)
        stalled = 0 if cost < least_cost - transformed.graph.tolerance else stalled + 1
        least_cost, tour_count, population_size = (
            cost,
            tour_count - count,
            min(population_size * 3 // 2, largest),
        )
    return best


def _first_generation(
    transformed: Transformation, best: Ints | None, streams: Ints, control: Control
) -> list[Tour]:
    """The best tour so far, and one for each stream while the time for construction lasts."""
    share = control.time_share(_CONSTRUCTION_SHARE)

    def construct(index: int) -> Tour | None:
        if index == len(streams) and best is not None:
            tour = tour_through(best.copy())
        elif index > 0 and share.expired():
            return None
        else:
            tour = tour_through(nearest_neighbour_tour(transformed.graph, streams[index]))
        descend(transformed.graph, tour, control)
        if index == 0 and best is None:
            control.report(transformed.cost_along(tour.order))
        return tour

    indices = range(len(streams)) if best is None else [len(streams), *range(len(streams))]
    return [tour for tour in control.map(construct, indices) if tour is not None]
