"""A tour, and edits to it that can be tried, taken back or committed."""

from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.kernels.jit import inline_kernel, lean_kernel, plain_int


class Tour(NamedTuple):
    """An edit changes `links` at once. `order` and `positions` follow when it is committed."""

    order: Ints
    positions: Ints
    links: Ints
    """Each node's two neighbours, in no particular order."""


NODE, OLD, NEW = range(3)
"""The columns of a journal, whose rows say that a node swapped one neighbour for another."""


def tour_through(order: Ints) -> Tour:
    """The tour that visits the nodes in this order."""
    positions = np.empty_like(order)
    positions[order] = np.arange(len(order))
    links = np.stack([order[positions - 1], order[positions + 1 - len(order)]], axis=1)
    return Tour(order, positions, links)


@inline_kernel
def wrapped(position: int, size: int) -> int:
    """A position that is less than one lap out of range, brought back into it."""
    if position < 0:
        return position + size
    return position - size if position >= size else position


@lean_kernel
def exchange(links: Ints, cycle: Ints, journal: Ints, written: int) -> int:
    """Cut the cycle's first edge, add its second, and so on. Returns the journal's new length."""
    for index in range(len(cycle)):
        node = cycle[index]
        old = cycle[index ^ 1]
        new = cycle[wrapped(index + 1 if index & 1 else index - 1, len(cycle))]
        links[node, 0 if links[node, 0] == old else 1] = new
        journal[written, NODE] = node
        journal[written, OLD] = old
        journal[written, NEW] = new
        written += 1
    return written


@lean_kernel
def undo(links: Ints, journal: Ints) -> None:
    """Undo the journal's edits."""
    for row in range(len(journal) - 1, -1, -1):
        node = journal[row, NODE]
        links[node, 0 if links[node, 0] == journal[row, NEW] else 1] = journal[row, OLD]


@lean_kernel
def redo(links: Ints, journal: Ints) -> None:
    """Make the journal's edits again."""
    for row in range(len(journal)):
        node = journal[row, NODE]
        links[node, 0 if links[node, 0] == journal[row, OLD] else 1] = journal[row, NEW]


@lean_kernel
def list_cuts(tour: Tour, journal: Ints, cuts: Ints) -> int:
    """Write, ascending, each position whose edge to the next was cut. Returns how many."""
    count = 0
    for row in range(len(journal)):
        position = tour.positions[journal[row, NODE]]
        if tour.order[wrapped(position + 1, len(tour.order))] != journal[row, OLD]:
            continue
        slot = count
        while slot > 0 and cuts[slot - 1] > position:
            slot -= 1
        # An edge may have been cut, put back and cut again.
        if slot == 0 or cuts[slot - 1] != position:
            for later in range(count, slot, -1):
                cuts[later] = cuts[later - 1]
            cuts[slot] = position
            count += 1
    return count


@inline_kernel
def segment_at(cuts: Ints, position: int) -> int:
    """Segment `s` of the order runs from after `cuts[s - 1]` to `cuts[s]`."""
    low, span = 0, len(cuts)
    while span > 1:
        half = span >> 1
        low += half if cuts[low + half - 1] < position else 0
        span -= half
    return low if cuts[low] >= position else 0


@inline_kernel
def segment_span(cuts: Ints, segment: int, size: int) -> tuple[int, int]:
    """A segment's first position and its number of nodes."""
    first = wrapped(cuts[segment - 1] + 1, size)
    return first, wrapped(cuts[segment] - first, size) + 1


@inline_kernel
def pass_through(tour: Tour, first: int, last: int, node: int, previous: int) -> tuple[int, int]:
    """Enter a segment at `node`. Returns the node that follows it, and its own far end."""
    if first != last:
        forward = tour.positions[node] == first
        node = tour.order[last if forward else first]
        previous = tour.order[last - 1 if forward else wrapped(first + 1, len(tour.order))]
    return tour.links[node, 0] + tour.links[node, 1] - previous, node


@lean_kernel
def commit(tour: Tour, journal: Ints, cuts: Ints, moved: Ints) -> None:
    """Bring the order in line with the links. The longest uncut segment stays where it is."""
    size, order = len(tour.order), tour.order
    cuts = cuts[: list_cuts(tour, journal, cuts)]
    longest = kept = 0
    for segment in range(len(cuts)):
        length = segment_span(cuts, segment, size)[1]
        if length > kept:
            longest, kept = segment, length
    previous = order[cuts[longest]]
    node = tour.links[previous, 1 if tour.links[previous, 0] == order[cuts[longest] - 1] else 0]
    count = 0
    while count < size - kept:
        segment = segment_at(cuts, tour.positions[node])
        first, length = segment_span(cuts, segment, size)
        run, unwrapped = moved[count : count + length], min(length, size - first)
        if tour.positions[node] == first:
            _copy(order[first:], run[:unwrapped])
            _copy(order, run[unwrapped:])
        else:
            _copy_backwards(order[first : first + unwrapped], run[length - unwrapped :])
            _copy_backwards(order[: length - unwrapped], run)
        node, previous = pass_through(tour, first, cuts[segment], node, previous)
        count += length
    first = cuts[longest] + 1
    unwrapped = min(count, size - first)
    _place(tour, moved[:unwrapped], first)
    _place(tour, moved[unwrapped:count], plain_int(0))


@inline_kernel
def _copy(source: Ints, target: Ints) -> None:
    for index in range(len(target)):
        target[index] = source[index]


@inline_kernel
def _copy_backwards(source: Ints, target: Ints) -> None:
    for index in range(len(source)):
        # An unsigned index needs no test for a negative one, which lets the loop be vectorised.
        target[index] = source[np.uint64(len(source) - 1 - index)]


@inline_kernel
def _place(tour: Tour, nodes: Ints, first: int) -> None:
    _copy(nodes, tour.order[first : first + len(nodes)])
    for index in range(len(nodes)):
        tour.positions[np.uint64(nodes[index])] = first + index
