"""What an edge between two stops weighs once the relaxed constraints have multipliers."""

import math
from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.bounds.held_karp.kruskal import Edges
from georoute.solve.kernels.jit import inline_kernel, lean_kernel
from georoute.solve.model.metric import Metric, leg_cost

AS_LOWER, AS_UPPER, STRETCH, FLOW = range(4)


class Penalized(NamedTuple):
    """Stops with their multipliers."""

    metric: Metric
    nodes: Ints
    """Each stop's row in the metric."""
    pins: Ints
    multipliers: Floats
    """By stop: what it adds as an edge's lower or upper end among the rings, the part by which
    it stretches a leg, and what leaving it adds and arriving takes off."""


@inline_kernel
def edge_weight(penalized: Penalized, one: int, other: int) -> float:
    """The weight of the edge's lighter direction. Stops pinned apart have no edge."""
    pins, multipliers, nodes = penalized.pins, penalized.multipliers, penalized.nodes
    if pins[one] >= 0 and pins[other] >= 0 and pins[one] != pins[other]:
        return math.inf
    stretch = 1 + min(multipliers[one, STRETCH], multipliers[other, STRETCH])
    weight: float = stretch * leg_cost(penalized.metric, nodes[one], nodes[other])
    if not penalized.metric.symmetric:
        back = stretch * penalized.metric.values[nodes[other], nodes[one]] * penalized.metric.scale
        flow = multipliers[one, FLOW] - multipliers[other, FLOW]
        weight = min(weight + flow, back - flow)
    weight += min(
        multipliers[one, AS_LOWER] + multipliers[other, AS_UPPER],
        multipliers[one, AS_UPPER] + multipliers[other, AS_LOWER],
    )
    return float(weight)


def edge_weights(penalized: Penalized, edges: Edges) -> Floats:
    """`edge_weight` for each edge."""
    weights = np.empty(len(edges.tails))
    _weigh(penalized, edges, weights)
    return weights


@lean_kernel
def _weigh(penalized: Penalized, edges: Edges, weights: Floats) -> None:
    for edge in range(len(weights)):
        weights[edge] = edge_weight(penalized, edges.tails[edge], edges.heads[edge])
