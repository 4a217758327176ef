"""The one form that the kernels solve: a closed, symmetric tour with some edges fixed."""

import math
from typing import NamedTuple

from georoute.core.arrays import Floats, Ints
from georoute.solve.kernels.jit import inline_kernel
from georoute.solve.model.metric import Metric, leg_cost

NO_NODE = -1


class Graph(NamedTuple):
    """Nodes to be joined in a tour.

    Where the metric is asymmetric, a site is two partners: an even node to arrive at, and the
    odd node after it to leave from (Jonker and Volgenant, 1983).
    """

    metric: Metric
    sites: Ints
    """Each node's row in the metric, or `ANYWHERE`."""
    partners: Ints
    """The node to which each is tied by an edge that no move may cut, or `NO_NODE`."""
    candidates: Ints
    """For each node, those that it is worth joining to, cheapest first."""
    candidate_costs: Floats
    """Infinite in a slot that is empty."""
    tolerance: float
    """A gain no larger than this may be rounding error."""


@inline_kernel
def edge_cost(graph: Graph, one: int, other: int) -> float:
    """The cost of an edge that is not fixed."""
    origin, target = graph.sites[one], graph.sites[other]
    if not graph.metric.symmetric:
        if one & 1 == other & 1:
            return math.inf
        if other & 1:
            origin, target = target, origin
    if origin < 0 or target < 0:
        return 0.0
    return leg_cost(graph.metric, origin, target)
