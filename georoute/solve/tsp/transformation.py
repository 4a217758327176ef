"""The transformation of any route into a closed, symmetric tour, and the way back."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.control import Control
from georoute.solve.kernels.kd_tree import kd_order, kd_tree
from georoute.solve.model.metric import ANYWHERE, MATRIX, Metric, leg_costs, restricted
from georoute.solve.tsp.candidates import WIDTH, choose_from_matrix
from georoute.solve.tsp.graph import NO_NODE, Graph
from georoute.solve.tsp.point_candidates import choose_from_tree
from georoute.solve.tsp.route import Route

_MOST_TABULATED = 250
_POINTS_IN_BATCH = 4_000
_CELLS_IN_BATCH = 1_000_000
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Transformation:
    """A route as a closed tour. Where its start and end differ, a fixed edge joins them."""

    route: Route
    graph: Graph
    names: Ints
    """What each node of the graph is in the route."""
    given: Ints
    """The nodes in the route's own order, from its start."""

    def route_along(self, order: Ints) -> Route:
        """The route that a tour in this order stands for."""
        start = self.given[0]
        order = np.roll(order, -int((order == start).argmax()))
        if order[1] == self.graph.partners[start]:
            order = np.roll(order[::-1], 1)
        stride = 1 if self.graph.metric.symmetric else 2
        return self.route._replace(stops=self.names[order[1::stride][: len(self.route.stops)]])

    def cost_along(self, order: Ints) -> float:
        """What that route costs."""
        following = np.roll(order, -1)
        paid = self.graph.partners[order] != following
        return float(_edge_costs(self.graph, order[paid], following[paid]).sum())


def transform(route: Route, control: Control) -> Transformation | None:
    """The route's graph with its candidate edges, or None if time runs out first."""
    transformed = _undirected(route) if route.metric.symmetric else _directed(route)
    graph, size = transformed.graph, len(transformed.names)
    if graph.metric.kind == MATRIX:
        choose, batch = partial(choose_from_matrix, graph), _CELLS_IN_BATCH // size + 1
    else:
        tree = kd_tree(graph.metric.values)
        choose, batch = partial(choose_from_tree, graph, tree), _POINTS_IN_BATCH

    def choose_batch(first: int) -> None:
        if not control.expired():
            choose(range(first, min(first + batch, size)))

    (control if size > batch else control.on_one_thread()).map(choose_batch, range(0, size, batch))
    if control.expired():
        return None
    return replace(transformed, graph=_with_costs(graph))


def neighbour_lists(metric: Metric, stops: Ints, control: Control) -> Ints | None:
    """For each place, the stops that its candidate edges lead to. None if time runs out first."""
    transformed = transform(Route(metric, stops[0], stops[1:], stops[0]), control)
    if transformed is None:
        return None
    names, candidates = transformed.names, transformed.graph.candidates
    neighbours = np.arange(len(metric.values))[:, None].repeat(candidates.shape[1], axis=1)
    neighbours[names] = names[candidates]
    return neighbours


def _directed(route: Route) -> Transformation:
    names = np.concatenate([[route.end, route.start], route.stops.repeat(2)])
    nodes = np.arange(len(names))
    return Transformation(
        route, _bare_graph(route.metric, names, nodes ^ 1), names, np.roll(nodes, -1)
    )


def _undirected(route: Route) -> Transformation:
    metric = route.metric
    ends = np.array([] if route.start == route.end else [route.end], np.int64)
    sites = names = np.concatenate([[route.start], route.stops, ends])
    given = np.arange(len(names))
    if metric.kind != MATRIX and len(names) <= _MOST_TABULATED:
        metric = Metric(MATRIX, leg_costs(metric, names[:, None], names[None, :]), 1.0, True)
        sites = np.where(names == ANYWHERE, ANYWHERE, given)
    elif metric.kind != MATRIX:
        # Numbering the points by place keeps a move's nodes together in memory.
        real = np.flatnonzero(names != ANYWHERE)
        real = real[kd_order(metric.values[names[real]])]
        metric = restricted(metric, names[real])
        numbering = np.concatenate([real, np.flatnonzero(names == ANYWHERE)])
        names = names[numbering]
        sites = np.where(names == ANYWHERE, ANYWHERE, given)
        given[numbering] = np.arange(len(names))
    partners = np.full(len(names), NO_NODE)
    if len(ends):
        partners[given[0]], partners[given[-1]] = given[-1], given[0]
    return Transformation(route, _bare_graph(metric, sites, partners), names, given)


def _bare_graph(metric: Metric, sites: Ints, partners: Ints) -> Graph:
    """A slot that holds its own node is empty. A free end is a candidate of every node."""
    nodes, free = np.arange(len(sites)), np.flatnonzero(sites == ANYWHERE)
    candidates = nodes[:, None].repeat(WIDTH + len(free), axis=1)
    candidates[:, WIDTH:] = free
    return Graph(metric, sites, partners, candidates, np.full(candidates.shape, np.inf), 0.0)


def _with_costs(graph: Graph) -> Graph:
    nodes, candidates = np.arange(len(graph.sites))[:, None], graph.candidates
    costs = _edge_costs(graph, nodes, candidates)
    costs[(candidates == nodes) | (candidates == graph.partners[:, None])] = np.inf
    cheapest_first = costs.argsort(axis=1, kind="stable")
    return graph._replace(
        candidates=np.take_along_axis(candidates, cheapest_first, axis=1),
        candidate_costs=np.take_along_axis(costs, cheapest_first, axis=1),
        tolerance=_ROUNDING * float(costs[np.isfinite(costs)].sum()),
    )


def _edge_costs(graph: Graph, ones: Ints, others: Ints) -> Floats:
    """`edge_cost` over arrays that broadcast together."""
    if graph.metric.symmetric:
        return leg_costs(graph.metric, graph.sites[ones], graph.sites[others])
    origins, targets = np.where(ones & 1, ones, others), np.where(ones & 1, others, ones)
    costs = leg_costs(graph.metric, graph.sites[origins], graph.sites[targets])
    return np.where((ones ^ others) & 1, costs, np.inf)
