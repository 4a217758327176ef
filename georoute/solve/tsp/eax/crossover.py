"""EAX with one AB-cycle to a child, and selection by edge entropy (Nagata and Kobayashi, 2013).

This is their first, local stage alone: there is no block strategy. In its place, one pair of
parents may pass on several children in a row, the best of every twenty.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from georoute.core.arrays import Floats, Ints
from georoute.solve.kernels.jit import inline_kernel, lean_kernel, plain_int
from georoute.solve.tsp.eax.ab_cycles import AbCycles, trace_cycles
from georoute.solve.tsp.eax.subtours import Subtours, join_subtours
from georoute.solve.tsp.graph import Graph, edge_cost
from georoute.solve.tsp.tour import (
    NEW,
    NODE,
    OLD,
    Tour,
    commit,
    exchange,
    redo,
    undo,
)

LONGEST_CYCLE = 400
_CHILDREN_IN_BATCH = 20
_LEAST_LOSS = 1e-9


class Population(NamedTuple):
    """A row for each tour. Tours read each other only as they stood when last published."""

    orders: Ints
    positions: Ints
    links: Ints
    costs: Floats
    streams: Ints
    published: Ints
    links_by_node: NDArray[np.int32]
    """The published links by node, so that the tours with some edge are counted in one sweep."""
    entropy_steps: Floats
    """What the entropy of the edges gains when one that is in so many tours enters one more."""


@lean_kernel
def cross_pairs(
    graph: Graph, population: Population, pairs: Ints, cycles: AbCycles, subtours: Subtours
) -> None:
    """Improve the first tour of each pair by the best child of each batch."""
    links_by_node, steps = population.links_by_node, population.entropy_steps
    for pair in range(len(pairs)):
        parent, donor = pairs[pair, 0], pairs[pair, 1]
        tour = Tour(
            population.orders[parent], population.positions[parent], population.links[parent]
        )
        stream = population.streams[parent]
        count = trace_cycles(tour.links, population.published[donor], cycles, stream)
        # A merge can save more than it costs, so a child one mean edge behind is still completed.
        floor = -population.costs[parent] / len(tour.order)
        batches = max((count + _CHILDREN_IN_BATCH // 2) // _CHILDREN_IN_BATCH, 1)
        for batch in range(batches):
            best_merit, best_gain, best_length = 0.0, 0.0, 0
            for child in range(batch * count // batches, (batch + 1) * count // batches):
                cycle = cycles.nodes[cycles.bounds[child] : cycles.bounds[child + 1]]
                if len(cycle) > LONGEST_CYCLE or not _fits(tour.links, cycle):
                    continue
                gain = _cycle_gain(graph, cycle)
                if gain <= floor:
                    continue
                written = exchange(tour.links, cycle, subtours.journal, plain_int(0))
                written, gain = join_subtours(graph, tour, subtours, written, gain, floor)
                journal = subtours.journal[:written]
                undo(tour.links, journal)
                if gain <= graph.tolerance:
                    continue
                merit = gain / _entropy_loss(links_by_node, steps, journal)
                if merit > best_merit:
                    best_merit, best_gain, best_length = merit, gain, written
                    _keep(journal, subtours.kept)
            if best_length:
                redo(tour.links, subtours.kept[:best_length])
                commit(tour, subtours.kept[:best_length], subtours.cuts, cycles.trail)
                population.costs[parent] -= best_gain


@inline_kernel
def _keep(journal: Ints, kept: Ints) -> None:
    for row in range(len(journal)):
        for column in range(3):
            kept[row, column] = journal[row, column]


@lean_kernel
def _cycle_gain(graph: Graph, cycle: Ints) -> float:
    gain, previous = 0.0, cycle[-1]
    for index in range(len(cycle)):
        cost = edge_cost(graph, previous, cycle[index])
        gain += cost if index & 1 else -cost
        previous = cycle[index]
    return gain


@lean_kernel
def _fits(links: Ints, cycle: Ints) -> bool:
    """Whether the links still have the edges that the cycle cuts, and none that it adds."""
    for index in range(len(cycle)):
        node, previous = cycle[index], cycle[index - 1]
        if (links[node, 0] == previous or links[node, 1] == previous) != index & 1:
            return False
    return True


@lean_kernel
def _entropy_loss(links_by_node: NDArray[np.int32], steps: Floats, journal: Ints) -> float:
    """How much variety the population would lose by the journal's edits."""
    loss = 0.0
    for row in range(len(journal)):
        node = journal[row, NODE]
        if node < journal[row, OLD]:
            loss += steps[max(_tours_with(links_by_node, node, journal[row, OLD]) - 1, 0)]
        if node < journal[row, NEW]:
            loss -= steps[_tours_with(links_by_node, node, journal[row, NEW])]
    return max(loss, _LEAST_LOSS)


@inline_kernel
def _tours_with(links_by_node: NDArray[np.int32], node: int, neighbour: int) -> int:
    count = 0
    for column in range(links_by_node.shape[1]):
        count += links_by_node[node, column] == neighbour
    return count


@lean_kernel
def publish(population: Population, tours: Ints) -> None:
    """Let the other tours see what these have become."""
    for tour in tours:
        links, published = population.links[tour], population.published[tour]
        for node in range(len(links)):
            if links[node, 0] != published[node, 0] or links[node, 1] != published[node, 1]:
                for side in range(2):
                    published[node, side] = links[node, side]
                    population.links_by_node[node, 2 * tour + side] = links[node, side]
