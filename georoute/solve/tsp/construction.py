"""First tours: randomised nearest neighbour for a population, or a space-filling curve."""

import math

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.kernels.jit import lean_kernel
from georoute.solve.kernels.random import draw, draw_below
from georoute.solve.model.metric import ANYWHERE, GLOBE, MATRIX
from georoute.solve.tsp.graph import NO_NODE, Graph, edge_cost
from georoute.solve.tsp.route import Route

_CURVE_LEVELS = 22
_NOISE = 0.5
# Points are numbered so that near ones have near numbers. A matrix's rows are in no such order.
_POINT_WINDOW = 150


def nearest_neighbour_tour(graph: Graph, stream: Ints) -> Ints:
    """An order of all the nodes that keeps partners together."""
    size = len(graph.sites)
    nodes = np.arange(size)
    unvisited = np.stack([(nodes - 1) % size, (nodes + 1) % size], axis=1)
    window = size if graph.metric.kind == MATRIX else _POINT_WINDOW
    _extend_tour(graph, stream, unvisited, window, nodes)
    return nodes


@lean_kernel
def _extend_tour(graph: Graph, stream: Ints, unvisited: Ints, window: int, order: Ints) -> None:
    """`unvisited` is a doubly linked list, in which a visited node points to `NO_NODE`."""
    size = len(order)
    node = draw_below(stream, size)
    for position in range(size):
        order[position] = node
        lower, higher = unvisited[node, 0], unvisited[node, 1]
        unvisited[lower, 1], unvisited[higher, 0] = higher, lower
        unvisited[node, 0] = NO_NODE
        chosen, least = graph.partners[node], math.inf
        if chosen != NO_NODE and unvisited[chosen, 0] != NO_NODE:
            node = chosen
            continue
        for slot in range(graph.candidates.shape[1]):
            if unvisited[graph.candidates[node, slot], 0] != NO_NODE:
                cost = (graph.candidate_costs[node, slot] + graph.tolerance) * (
                    1 + _NOISE * draw(stream)
                )
                if cost < least:
                    chosen, least = graph.candidates[node, slot], cost
        if least == math.inf:
            for _ in range(min(window, (size - position) // 2)):
                for other in (lower, higher):
                    cost = edge_cost(graph, node, other)
                    if cost < least:
                        chosen, least = other, cost
                lower, higher = unvisited[lower, 0], unvisited[higher, 1]
        node = chosen


def along_curve(route: Route) -> Route:
    """The stops in the order of a closed space-filling curve, from the one nearest the start."""
    points = route.metric.values[route.stops]
    plane = points[:, :2]
    if route.metric.kind == GLOBE:
        latitudes = np.arctan2(points[:, 2], np.hypot(*plane.T))
        plane = np.column_stack([np.arctan2(plane[:, 1], plane[:, 0]), latitudes])
    order = curve_order(plane)
    if route.start != ANYWHERE:
        nearest = ((points - route.metric.values[route.start]) ** 2).sum(axis=1).argmin()
        order = np.roll(order, -int((order == nearest).argmax()))
    return route.through(route.stops[order])


def curve_order(plane: Floats) -> Ints:
    """The points along Sierpiński's curve (Platzman and Bartholdi, 1989)."""
    corner = plane.min(axis=0)
    across, along = ((plane - corner) / ((plane - corner).max() or 1.0)).T.astype(np.float32, "C")
    # Each step halves a right triangle, and maps the half that holds a point onto the whole.
    later = across > along
    keys: Ints = later.astype(np.int64)
    across, along = np.abs(later - across), np.abs(later - along)
    for _ in range(_CURVE_LEVELS):
        later = across + along > 1
        keys = 2 * keys + later
        across, along = np.where(later, 1 - along, across), np.where(later, across, along)
        later = along > 0.5
        keys = 2 * keys + later
        across, along = 2 * across, 2 * along
        across, along = np.where(later, along - 1, across), np.where(later, 1 - across, along)
    return keys.argsort()
