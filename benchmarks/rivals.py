"""What the benchmarks share in calling other solvers."""

from collections.abc import Callable
from typing import Any

import numpy as np

from georoute.core.arrays import Floats
from georoute.solve.model.metric import Metric, leg_costs

Routes = list[list[int]]
Solve = Callable[[], list[int]]
"""The call that finds a tour, once the rival's input is prepared."""


def all_legs(metric: Metric) -> Floats:
    """The cost from each place to each."""
    places = np.arange(len(metric.values))
    return leg_costs(metric, places[:, None], places)


def lkh_weights(costs: np.ndarray) -> list[str]:
    """The lines that give LKH-3 a whole matrix."""
    head = ["EDGE_WEIGHT_TYPE : EXPLICIT", "EDGE_WEIGHT_FORMAT : FULL_MATRIX"]
    return [*head, "EDGE_WEIGHT_SECTION", *(" ".join(map(str, row)) for row in costs.tolist())]


def lkh_call(parameters: list[str], instance: list[str]) -> Solve:
    """LKH-3 on these lines of its two files. Its tour's nodes count from 0."""
    from elkai import _elkai

    texts = "\n".join([*parameters, ""]), "\n".join([*instance, ""])
    return lambda: [node - 1 for node in _elkai.solve_problem(*texts)]


def ortools_settings(seconds: float) -> Any:
    """Guided local search from the cheapest arcs."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.time_limit.FromMilliseconds(round(1000 * seconds))
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    guided = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.local_search_metaheuristic = guided
    return settings


def ortools_call(costs: np.ndarray, seconds: float) -> Solve:
    """OR-Tools on a closed tour from node 0. The tour is empty if it finds none."""
    from ortools.constraint_solver import pywrapcp

    model = pywrapcp.RoutingModel(nodes := pywrapcp.RoutingIndexManager(len(costs), 1, 0))
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(costs.tolist()))
    settings = ortools_settings(seconds)

    def solve() -> list[int]:
        found, tour, index = model.SolveWithParameters(settings), [], model.Start(0)
        while found and not model.IsEnd(index):
            tour.append(nodes.IndexToNode(index))
            index = found.Value(model.NextVar(index))
        return tour

    return solve
