"""Small problems under costs that are awkward for proofs, with their optima."""

import itertools
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np

from georoute.solve.control import Control
from georoute.solve.model.check import checked, violation
from georoute.solve.model.metric import GLOBE, PLANE_NEAREST, PLANE_UP, matrix_metric, point_metric
from tests.solve.brute_force import optimum, random_problem


def on_the_earth(random, count, degrees):
    latitudes, longitudes = np.radians(random.uniform(-degrees, degrees, (2, count)) * [[1], [2]])
    rings = 6_378_137.0 * np.cos(latitudes)
    heights = 6_356_752.3 * np.sin(latitudes)
    return np.column_stack([rings * np.cos(longitudes), rings * np.sin(longitudes), heights])


def awkward_metric(random, count):
    """Legs of up to about 100, with zeros and ties, and mostly without the triangle inequality."""
    wild = random.uniform(0, 10, (count, count)) ** 2 * (1 - np.eye(count))
    degrees = random.choice([0.01, 80])
    return [
        matrix_metric(wild),
        matrix_metric(np.minimum(wild, wild.T)),
        matrix_metric(wild // 25, 25),
        matrix_metric(np.maximum(wild, wild.T) // 30, 100 / 3),
        point_metric(random.uniform(0, 2, (count, 2)), PLANE_NEAREST, 50),
        point_metric(random.uniform(0, 3, (count, 2)), PLANE_UP, 20),
        point_metric(on_the_earth(random, count, degrees), GLOBE, 3e-4 / degrees),
        point_metric(np.zeros((count, 2))),
    ][random.choice(8, p=[0.2, 0.15, 0.15, 0.1, 0.15, 0.1, 0.12, 0.03])]


def awkward_problem(seed, **options):
    """Every other one has awkward costs, and some of those times of their own."""
    problem, random = random_problem(seed, **options), np.random.default_rng([seed, 1])
    if seed % 2:
        return problem
    metric = awkward_metric(random, problem.place_count)
    if problem.duration_limit is not None:
        travel = metric if random.random() < 0.5 else awkward_metric(random, problem.place_count)
        problem = replace(problem, travel_time=travel)
        problem = problem.with_slots(max_duration=problem.slots.max_duration * 0.8)
    return replace(problem, metric=metric, plane=None)


@cache
def solved(seed):
    problem = awkward_problem(seed)
    return problem, optimum(problem)


def unlimited(problem):
    return problem.with_visits(pins=None).with_slots(max_duration=np.inf)


def overpriced(solution):
    """A bound stops once it meets its incumbent's cost, which would hide one that is too high."""
    return replace(solution, cost=solution.cost * 1.05 + 1, lower_bound=None, optimal=False)


def poor_solution(problem, seed):
    """A feasible plan dealt at random, or None if none turns up."""
    random = np.random.default_rng(seed)
    for _ in range(40):
        stops = random.permutation(problem.stops)
        owners = np.arange(len(stops)) % problem.route_count
        if problem.pins is not None:
            owners = np.where(problem.pins[stops] < 0, owners, problem.pins[stops])
        routes = [stops[owners == route] for route in range(problem.route_count)]
        if violation(problem, routes) is None:
            return checked(problem, routes)
    return None


def stopping_after(readings):
    return Control(clock=itertools.count().__next__).within(readings)


def interrupted_after(looks):
    """A run with no time limit, in which Ctrl-C comes after the solver has looked so often."""
    count = itertools.count()
    return Control(interrupted=SimpleNamespace(is_set=lambda: next(count) >= looks))
