"""The candidate edges of points, found through a k-d tree in place of a matrix."""

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.kernels.jit import inline_kernel, lean_kernel, plain_int
from georoute.solve.kernels.kd_tree import (
    STACK_SIZE,
    KdTree,
    is_leaf,
    leaf_points,
    squared_gap,
    stack_around,
    stack_halves,
)
from georoute.solve.tsp.candidates import MOST_UNDOMINATED, WIDTH, insert_sorted
from georoute.solve.tsp.graph import Graph


def choose_from_tree(graph: Graph, tree: KdTree, nodes: range) -> None:
    """Fill in these nodes' candidates, with squared distances standing for their costs."""
    stop = min(nodes.stop, len(tree.points))
    stack = np.empty(STACK_SIZE, np.int64)
    _choose(tree, graph.candidates, graph.candidate_costs, nodes.start, stop, stack)


@lean_kernel
def _choose(
    tree: KdTree, candidates: Ints, squares: Floats, first: int, stop: int, stack: Ints
) -> None:
    for node in range(first, stop):
        taken = plain_int(0)
        while taken < MOST_UNDOMINATED:
            end = taken + 1
            _search(tree, node, candidates[node, :end], squares[node, :end], taken, taken, stack)
            if squares[node, taken] == np.inf:
                break
            taken += 1
        chosen = candidates[node, :WIDTH]
        _search(tree, node, chosen, squares[node, :WIDTH], taken, plain_int(0), stack)


@lean_kernel
def _search(
    tree: KdTree, node: int, chosen: Ints, squares: Floats, taken: int, rivals: int, stack: Ints
) -> None:
    """Fill the slots from `taken` on with the nearest points that the `rivals` do not dominate.

    Those are the first so many of the chosen.
    """
    points, height = tree.points, stack_around(tree, node, stack)
    while height:
        height -= 1
        box = stack[height]
        if squared_gap(tree, box, node) >= squares[-1]:
            continue
        if _dominated(tree.lows, tree.highs, box, points, node, chosen[:rivals]):
            continue
        if not is_leaf(tree, box):
            height = stack_halves(tree, box, node, stack, height)
            continue
        first, stop = leaf_points(tree, box)
        for other in range(first, stop):
            square = 0.0
            for axis in range(3):
                square += (points[other, axis] - points[node, axis]) ** 2
            if other == node or square >= squares[-1]:
                continue
            if not _dominated(points, points, other, points, node, chosen[:rivals]):
                insert_sorted(chosen, squares, taken, other, square)


@inline_kernel
def _dominated(
    lows: Floats, highs: Floats, box: int, points: Floats, node: int, rivals: Ints
) -> bool:
    """Whether all of a box is nearer to one of the rivals than to the node."""
    for slot in range(len(rivals)):
        margin = 0.0
        for axis in range(3):
            towards = points[rivals[slot], axis] - points[node, axis]
            corner = lows[box, axis] if towards > 0 else highs[box, axis]
            margin += towards * (corner - points[node, axis] - towards / 2)
        if margin > 0:
            return True
    return False
