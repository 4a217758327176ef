"""The difference between two tours, as AB-cycles, which take an edge from each in turn."""

from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.kernels.jit import inline_kernel, lean_kernel
from georoute.solve.kernels.random import draw, draw_below
from georoute.solve.tsp.graph import NO_NODE
from georoute.solve.tsp.tour import wrapped


class AbCycles(NamedTuple):
    """Cycle `c` is `nodes[bounds[c]:bounds[c + 1]]`. It begins with an edge of the first tour."""

    nodes: Ints
    bounds: Ints
    unused: Ints
    """By node and tour, its edges that the other tour lacks. `NO_NODE` fills from the back."""
    trail: Ints
    visits: Ints
    """By node and tour, where the trail left that node by that tour's edge."""


def empty_cycles(size: int) -> AbCycles:
    """Working space for tours of this many nodes. Tracing leaves it ready for the next pair."""
    return AbCycles(
        nodes=np.empty(2 * size, np.int64),
        bounds=np.zeros(size, np.int64),
        unused=np.full((2 * size, 2), NO_NODE),
        trail=np.empty(2 * size + 1, np.int64),
        visits=np.full(2 * size, NO_NODE),
    )


@lean_kernel
def trace_cycles(own: Ints, other: Ints, cycles: AbCycles, stream: Ints) -> int:
    """Share out at random the edges that only one set of links has. Returns the cycles' number."""
    size, unused, trail, visits = len(own), cycles.unused, cycles.trail, cycles.visits
    for node in range(size):
        if own[node, 0] + own[node, 1] != other[node, 0] + other[node, 1] or (
            own[node, 0] * own[node, 1] != other[node, 0] * other[node, 1]
        ):
            _note_unshared(own, other, node, unused, 2 * node)
            _note_unshared(other, own, node, unused, 2 * node + 1)
    count, first = 0, draw_below(stream, size)
    for offset in range(size):
        node, depth = wrapped(first + offset, size), 0
        while depth > 0 or unused[2 * node, 0] != NO_NODE:
            trail[depth] = node
            visits[2 * node + (depth & 1)] = depth
            node = _use_edge(unused, node, depth & 1, stream)
            depth += 1
            closed_at = visits[2 * node + (depth & 1)]
            if closed_at != NO_NODE:
                begin, length = cycles.bounds[count], depth - closed_at
                for index in range(closed_at, depth):
                    visits[2 * trail[index] + (index & 1)] = NO_NODE
                    place = wrapped(index - closed_at + (depth & 1), length)
                    cycles.nodes[begin + place] = trail[index]
                count += 1
                cycles.bounds[count] = begin + length
                depth = closed_at
    return count


@inline_kernel
def _note_unshared(links: Ints, others: Ints, node: int, unused: Ints, row: int) -> None:
    for side in range(2):
        neighbour = links[node, side]
        if neighbour != others[node, 0] and neighbour != others[node, 1]:
            unused[row, 1] = unused[row, 0]
            unused[row, 0] = neighbour


@inline_kernel
def _use_edge(unused: Ints, node: int, tour: int, stream: Ints) -> int:
    """Strike one of the node's edges off at both of its ends, and return the far end."""
    row = 2 * node + tour
    reached: int = unused[row, 1 if unused[row, 1] != NO_NODE and draw(stream) < 0.5 else 0]
    for struck_row, struck in ((row, reached), (2 * reached + tour, node)):
        unused[struck_row, 0] += unused[struck_row, 1] - struck
        unused[struck_row, 1] = NO_NODE
    return reached
