"""Multipliers for the routes that must cross each ring around the bases.

Ring `p` has the `p + 1` farthest stops beyond it. Each route that serves them crosses it twice.
Their number is bounded in two ways, each with a multiplier of its own: by the stops' shares, and by
the legs and visits beyond the ring, which must fit in what the way there leaves of the limit.
With the first multiplier at 1 this is the radial bound (Haimovich and Rinnooy Kan, 1985).
"""

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.bounds.held_karp.kruskal import Edges
from georoute.solve.bounds.route_limits import Reach, RouteLimit, route_shares, routes_needed
from georoute.solve.bounds.stop_graph import StopGraph, proportion

_BANDS = 12
_LEAST_ROOM = 0.05
_PACE = 0.5
_MOMENTUM = 0.7


class RadialCuts:
    """Neighbouring rings form a band, and share their multipliers per unit of width."""

    def __init__(self, graph: StopGraph, reach: Reach) -> None:
        self._graph = graph
        radii = (reach.before + reach.after) / 2
        self._order = (-radii).argsort(kind="stable")
        self._ranks = self._order.argsort()
        radii = radii[self._order]
        self._widths = -np.diff(radii, append=0.0)
        outward = np.arange(len(radii)) * _BANDS // len(radii)
        self._bands = outward + ((1 - radii / (radii[0] or 1.0)) * _BANDS).astype(np.int64)
        self._multipliers = np.zeros((2, self._bands[-1] + 1))
        self._direction = np.zeros_like(self._multipliers)

    def restrict(self, limits: list[RouteLimit]) -> None:
        """Say what limits the routes. This comes before any other call."""
        graph, size = self._graph, self._graph.size
        shares = route_shares(graph.most_stops, size, limits)[:, self._order].cumsum(axis=1)
        needed = routes_needed(graph, shares, np.arange(1, size + 1))
        self._crossings = np.array([2 * needed, np.zeros(size)])
        self._crossings_per_cost = np.zeros(size)
        self._live = np.array([self._widths * (needed > 1), np.zeros(size)])
        if limits and (ratio := proportion(limits[-1].metric, graph.problem.metric)):
            limit = limits[-1]
            room = limit.most - sum(np.minimum.accumulate(way[self._order]) for way in limit.reach)
            roomy = room > _LEAST_ROOM * limit.most
            per_unit = np.divide(2, room, out=np.zeros(size), where=roomy)
            self._crossings[1] = per_unit * limit.visits[self._order].cumsum()
            self._crossings_per_cost = per_unit * ratio
            self._live[1] = self._widths * roomy

    def terms(self) -> tuple[Floats, Floats, float]:
        """For each stop, what the rings inside it earn and how it stretches legs; the constant."""
        multipliers = self._multipliers[:, self._bands] * self._live
        heights = multipliers.sum(axis=0)[::-1].cumsum()[::-1]
        stretches = (multipliers[1] * self._crossings_per_cost)[::-1].cumsum()[::-1]
        return (
            heights[self._ranks],
            stretches[self._ranks],
            float((multipliers * self._crossings).sum()),
        )

    def adjust(self, edges: Edges, costs: Floats, ends: Ints, step: float) -> None:
        """Raise the multipliers of rings that these edges and base legs cross too seldom."""
        size, tails, heads = len(self._ranks), self._ranks[edges.tails], self._ranks[edges.heads]
        outer, inner = np.minimum(tails, heads), np.maximum(tails, heads)
        opened = np.bincount(np.concatenate([outer, self._ranks[ends]]), minlength=size)
        crossed = (opened - np.bincount(inner, minlength=size)).cumsum()
        wanted = self._crossings.copy()
        wanted[1] += self._crossings_per_cost * np.bincount(inner, costs, size).cumsum()
        for direction, live, want in zip(self._direction, self._live, wanted, strict=True):
            lacking = np.bincount(self._bands, live * (want - crossed))
            scale = np.bincount(self._bands, live * np.maximum(want, crossed))
            direction *= _MOMENTUM
            direction += (1 - _MOMENTUM) * lacking / np.where(scale > 0, scale, 1.0)
        self._multipliers = np.maximum(self._multipliers + _PACE * step * self._direction, 0.0)
        self._multipliers /= np.maximum(self._multipliers.sum(axis=0), 1.0)
