"""The granular neighbourhood (Toth and Vigo, 2003): exchanges that put a near stop beside a node.

Near means among its nearest few, and not under a threshold as in the paper.
"""

from georoute.core.arrays import Ints
from georoute.solve.kernels.jit import inline_kernel
from georoute.solve.kernels.random import draw_below
from georoute.solve.kernels.records import Records
from georoute.solve.vrp.additive.evaluation.routes import (
    present_penalty,
)
from georoute.solve.vrp.additive.evaluation.state import ZERO, ProblemData, WorkingSolution

_NEIGHBOURS = 8
_FAR_END_NEIGHBOURS = 5


@inline_kernel
def _step(nodes: Records, node: int, side: int) -> int:
    beside: int = nodes[node].after if side else nodes[node].before
    return beside


@inline_kernel
def _list_move(moves: Ints, count: int, one: int, two: int, three: int, four: int) -> int:
    moves[count], moves[count + 1], moves[count + 2], moves[count + 3] = one, two, three, four
    return count + 4


@inline_kernel
def _list_joining_moves(
    data: ProblemData, solution: WorkingSolution, node: int, side: int, near: int, count: int
) -> int:
    """List the exchanges that put `near` on this side of the node."""
    nodes, moves = solution.nodes, solution.scratch
    beside = _step(nodes, node, side)
    route, other_route = solution.routes[nodes[node].route], solution.routes[nodes[near].route]
    same_route = route.start == other_route.start
    if same_route and (nodes[near].position > nodes[node].position) == side:
        beyond = _step(nodes, near, side)
        count = _list_move(moves, count, node, beyond, node, beyond)
    elif same_route:
        count = _list_move(moves, count, near, beside, near, beside)
    for way in range(2):
        anchor, edge = _step(nodes, near, 1 - way), beside
        for given in range(3):
            other_edge = near
            for _ in range(2 if given else 3):
                other_edge = _step(nodes, other_edge, way)
                count = _list_move(moves, count, node, edge, anchor, other_edge)
            edge = _step(nodes, edge, side)
        if not same_route:
            edge = route.end if side else route.start
            other_edge = other_route.end if way else other_route.start
            count = _list_move(moves, count, node, edge, anchor, other_edge)
    for rank in range(min(_FAR_END_NEIGHBOURS, data.neighbours.shape[1])):
        far = data.neighbours[beside, rank]
        if nodes[far].route == nodes[near].route:
            first, last = (near, far) if nodes[near].position < nodes[far].position else (far, near)
            count = _list_move(moves, count, node, beside, nodes[first].before, nodes[last].after)
    return count


@inline_kernel
def list_moves(data: ProblemData, solution: WorkingSolution, node: int, repairing: bool) -> int:
    """Put in `scratch` the exchanges worth trying at this node, four numbers to each."""
    nodes, routes, status = solution.nodes, solution.routes, solution.status[0]
    route = routes[nodes[node].route]
    count: int = ZERO
    slack = max(status.change, 0.0)
    for side in range(2):
        beside = _step(nodes, node, side)
        if beside == node:
            continue
        legs = data.costs if side else data.inbound
        for rank in range(min(_NEIGHBOURS, data.neighbours.shape[1])):
            near = data.neighbours[node, rank]
            gain = legs[node, beside] - legs[node, near] + slack
            if repairing:
                if nodes[near].route == nodes[node].route:
                    continue
                gain += present_penalty(status, route) + status.change
                gain += present_penalty(status, routes[nodes[near].route])
            if gain > 0 and near != beside and near != node:
                count = _list_joining_moves(data, solution, node, side, near, count)
        other = routes[draw_below(status.stream, len(routes))]
        edge = route.end if side else route.start
        count = _list_move(
            solution.scratch, count, node, edge, other.start, nodes[other.start].after
        )
        count = _list_move(solution.scratch, count, node, edge, nodes[other.end].before, other.end)
    return count
