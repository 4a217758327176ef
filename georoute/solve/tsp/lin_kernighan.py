"""Lin-Kernighan descent (1973), with a 3-opt move as each step of the chain (Helsgaun, 2000).

Unlike LKH it has no alpha-nearness and no kicks, and a chain ends after six steps: EAX needs
many different local optima, and not one deep one.
"""

from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Bools, Ints
from georoute.solve.control import Control
from georoute.solve.kernels.jit import lean_kernel, plain_int
from georoute.solve.tsp.graph import NO_NODE, Graph, edge_cost
from georoute.solve.tsp.open_path import HEADING, HIGH, LOW, OpenPath, locate, reverse
from georoute.solve.tsp.tour import Tour, commit, exchange, wrapped

_MOST_STEPS = 6
_BATCH = 2_000


class _Workspace(NamedTuple):
    """Working space for one descent."""

    queue: Ints
    """A circular list of the nodes that are still to be tried as anchors."""
    queued: Bools
    chain: Ints
    """The move so far: nodes joined by cut and added edges in turn, from the anchor on."""
    segments: Ints
    journal: Ints
    cuts: Ints
    moved: Ints


def descend(graph: Graph, tour: Tour, control: Control) -> None:
    """Improve the tour until no move helps or time is up."""
    size, longest = len(tour.order), 4 * _MOST_STEPS + 2
    workspace = _Workspace(
        queue=tour.order.copy(),
        queued=np.ones(size, np.bool_),
        chain=np.empty(longest, np.int64),
        segments=np.empty((longest, 3), np.int64),
        journal=np.empty((longest, 3), np.int64),
        cuts=np.empty(longest, np.int64),
        moved=np.empty(size, np.int64),
    )
    front, waiting = 0, size
    while waiting and not control.expired():
        front, waiting = _work_through_queue(graph, tour, workspace, front, waiting)


@lean_kernel
def _work_through_queue(
    graph: Graph, tour: Tour, workspace: _Workspace, front: int, waiting: int
) -> tuple[int, int]:
    size = len(tour.order)
    for _ in range(_BATCH):
        if waiting == 0:
            break
        anchor = workspace.queue[front]
        workspace.queued[anchor] = False
        front, waiting = wrapped(front + 1, size), waiting - 1
        length = _find_move(graph, tour, workspace.segments, workspace.chain, anchor)
        if length == 0:
            continue
        exchange(tour.links, workspace.chain[:length], workspace.journal, plain_int(0))
        commit(tour, workspace.journal[:length], workspace.cuts, workspace.moved)
        for index in range(length):
            node = workspace.chain[index]
            if not workspace.queued[node]:
                workspace.queued[node] = True
                workspace.queue[wrapped(front + waiting, size)] = node
                waiting += 1
    return front, waiting


@lean_kernel
def _find_move(graph: Graph, tour: Tour, segments: Ints, chain: Ints, anchor: int) -> int:
    """Write an improving move that cuts an edge at the anchor. Returns its length, or 0."""
    size = len(tour.order)
    for direction in (1, -1):
        path = OpenPath(segments, wrapped(tour.positions[anchor] + direction, size), direction)
        head = tour.order[path.origin]
        if graph.partners[anchor] == head:
            continue
        segments[0, LOW], segments[0, HIGH], segments[0, HEADING] = 0, size - 1, 1
        chain[0], chain[1] = anchor, head
        count, gain = plain_int(1), edge_cost(graph, anchor, head)
        for length in range(2, len(chain), 4):
            closing, gain = _best_step(graph, tour, path, chain[length - 1 :], anchor, gain)
            if closing:
                return length + closing
            if gain <= 0:
                break
            count = _take_step(tour, path, count, chain[length:])
    return 0


@lean_kernel
def _best_step(
    graph: Graph, tour: Tour, path: OpenPath, step: Ints, anchor: int, gain: float
) -> tuple[int, float]:
    """Write after the head, `step[0]`, the next two exchanges of an added edge for a cut one.

    Returns 2 or 4 as soon as that many nodes close a shorter tour. Otherwise it returns 0, and
    the largest gain that a step leaves open.
    """
    head, last, best = step[0], len(tour.order) - 1, 0.0
    for slot in range(graph.candidates.shape[1]):
        joined_gain = gain - graph.candidate_costs[head, slot]
        if joined_gain <= 0:
            break
        joined = graph.candidates[head, slot]
        rank, before, after = locate(tour, path, joined)
        if rank == 1 or rank == last:
            continue
        # Cutting after `joined` leaves a loop, which the second exchange must open.
        for looped in range(2):
            freed = after if looped else before
            if freed == NO_NODE or graph.partners[joined] == freed:
                continue
            freed_rank = rank + 1 if looped else rank - 1
            freed_gain = joined_gain + edge_cost(graph, joined, freed)
            if not looped and freed_gain - edge_cost(graph, freed, anchor) > graph.tolerance:
                step[1], step[2] = joined, freed
                return 2, 0.0
            for next_slot in range(graph.candidates.shape[1]):
                open_gain = freed_gain - graph.candidate_costs[freed, next_slot]
                if open_gain <= 0:
                    break
                second = graph.candidates[freed, next_slot]
                second_rank, behind, ahead = locate(tour, path, second)
                beyond = second_rank > rank
                if abs(second_rank - freed_rank) == 1 or second_rank == last or (looped and beyond):
                    continue
                for side in range(1 + looped):
                    loose = behind if side or beyond else ahead
                    if loose == NO_NODE or graph.partners[second] == loose:
                        continue
                    loose_gain = open_gain + edge_cost(graph, second, loose)
                    closes = loose_gain - edge_cost(graph, loose, anchor) > graph.tolerance
                    if closes or (
                        loose_gain > best and loose_gain > graph.candidate_costs[loose, 0]
                    ):
                        step[1], step[2], step[3], step[4] = joined, freed, second, loose
                        best = loose_gain
                    if closes:
                        return 4, 0.0
    return 0, best


@lean_kernel
def _take_step(tour: Tour, path: OpenPath, count: int, step: Ints) -> int:
    """Rearrange the path so that the step's last node is its head."""
    joined, before, _ = locate(tour, path, step[0])
    second, behind, _ = locate(tour, path, step[2])
    segments, head = path.segments, plain_int(0)
    if step[1] == before:
        count = reverse(segments, count, head, joined)
        return reverse(segments, count, head, second if second > joined else joined - 1 - second)
    middle = second if step[3] == behind else second + 1
    count = reverse(segments, count, head, middle)
    count = reverse(segments, count, middle, joined + 1)
    return count if step[3] == behind else reverse(segments, count, head, joined + 1)
