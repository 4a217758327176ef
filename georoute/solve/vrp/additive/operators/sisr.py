"""Slack induction by string removals, SISR (Christiaens and Vanden Berghe, 2020).

Unlike in the paper, a stop is only tried beside its neighbours, in the new gaps and at the ends
of some routes; limits may be broken for a penalty; and a route may lose several strings.
"""

import math

from georoute.solve.kernels.jit import inline_kernel, lean_kernel
from georoute.solve.kernels.random import draw, draw_below
from georoute.solve.kernels.records import Record
from georoute.solve.vrp.additive.evaluation.routes import join, penalty, reindex
from georoute.solve.vrp.additive.evaluation.state import (
    NO_PARTNER,
    UNROUTED,
    ZERO,
    ProblemData,
    WorkingSolution,
)

_MEAN_REMOVED = 10
_LONGEST_STRING = 10
_LONGEST_RARE_STRING = 30
_BLINK = 0.01
_NEIGHBOURS_TRIED = 10
_OTHER_ROUTES_TRIED = 3
_IN, _OUT = ZERO + 1, ZERO - 1


@inline_kernel
def _resize(
    data: ProblemData,
    solution: WorkingSolution,
    previous: int,
    node: int,
    following: int,
    sign: int,
) -> float:
    """Book the detour to a node on its route, or take it off. Returns the change in cost."""
    status, index = solution.status[0], solution.nodes[previous].route
    route, costs, times = solution.routes[index], data.costs, data.times
    if not route.touched:
        route.touched = 1
        solution.lists[status.touched_count].touched = index
        status.touched_count += 1
    inward, outward = data.inbound[node, previous], costs[node, following]
    direct = costs[previous, following]
    solution.nodes[previous].leg = inward if sign > 0 else direct
    solution.nodes[node].leg = outward
    change: float = sign * (inward + outward - direct)
    route.stop_count += sign
    route.cost += change
    if data.timed:
        detour = times[previous, node] + times[node, following] - times[previous, following]
        route.time += sign * detour
    return change


@lean_kernel
def ruin(data: ProblemData, solution: WorkingSolution, seed: int) -> float:
    """Remove a few strings of stops near the seed. Returns the change in cost."""
    nodes, status = solution.nodes, solution.status[0]
    longest = _LONGEST_STRING if draw(status.stream) < 0.9 else _LONGEST_RARE_STRING
    longest = min(longest, len(nodes) // len(solution.routes))
    strings = int(1 + draw(status.stream) * max(4 * _MEAN_REMOVED / (1 + longest) - 1, 2.0))
    one_per_route = draw(status.stream) < 0.7
    change, node, rank = 0.0, seed, 0
    while status.gap_count < strings and rank < data.neighbours.shape[1]:
        index = nodes[node].route
        if index != UNROUTED and not (one_per_route and solution.routes[index].touched):
            length = int(1 + draw(status.stream) * min(longest, solution.routes[index].stop_count))
            change += _remove_string(data, solution, node, length)
        node = data.neighbours[seed, rank]
        rank += 1
    return change


@inline_kernel
def _remove_string(data: ProblemData, solution: WorkingSolution, node: int, length: int) -> float:
    """Remove stops in a row around this one. Half the time, some in the middle are spared."""
    nodes, status = solution.nodes, solution.status[0]
    route = solution.routes[nodes[node].route]
    spared = 0
    if length > 1 and draw(status.stream) < 0.5:
        spared = min(1 + int(-4 * math.log(draw(status.stream))), route.stop_count - length)
    spared_from = 1 + draw_below(status.stream, length - 1)
    for _ in range(draw_below(status.stream, length + spared)):
        if nodes[node].before != route.start:
            node = nodes[node].before
    solution.lists[status.gap_count].gap = nodes[node].before
    status.gap_count += 1
    change = 0.0
    for step in range(length + spared):
        if node == route.end:
            break
        previous, following = nodes[node].before, nodes[node].after
        if nodes[node].partner == NO_PARTNER and not spared_from <= step < spared_from + spared:
            change += _resize(data, solution, previous, node, following, _OUT)
            join(nodes, previous, following)
            nodes[node].route = UNROUTED
            entry = solution.lists[status.removed_count]
            entry.removed, entry.taken, entry.taken_from = node, node, previous
            status.removed_count += 1
        node = following
    return change


@inline_kernel
def _sort_removed(data: ProblemData, solution: WorkingSolution) -> None:
    """Pinned stops go first. The rest go at random, or by their distance from a base."""
    status, lists = solution.status[0], solution.lists
    choice = draw(status.stream)
    base = solution.routes[draw_below(status.stream, len(solution.routes))].start
    for count in range(status.removed_count):
        node = lists[count].removed
        key = data.costs[base, node]
        key = draw(status.stream) if choice < 0.6 else -key if choice < 0.85 else key
        if solution.nodes[node].pin >= 0:
            key = -1e300 * draw(status.stream)
        entry = count
        while entry > 0 and lists[entry - 1].key > key:
            lists[entry].removed, lists[entry].key = lists[entry - 1].removed, lists[entry - 1].key
            entry -= 1
        lists[entry].removed, lists[entry].key = node, key


@inline_kernel
def _list_insertions(data: ProblemData, solution: WorkingSolution, node: int) -> int:
    """Put in `scratch` the nodes after which this one might go, and count them."""
    nodes, routes, status, insertions = (
        solution.nodes,
        solution.routes,
        solution.status[0],
        solution.scratch,
    )
    count = 0
    for rank in range(data.neighbours.shape[1]):
        neighbour = data.neighbours[node, rank]
        if nodes[neighbour].route != UNROUTED:
            insertions[count], insertions[count + 1] = neighbour, nodes[neighbour].before
            count += 2
            if count == 2 * _NEIGHBOURS_TRIED:
                break
    # Long legs pass by stops that are no neighbours of theirs: across a gap, or from a base.
    for gap in range(status.gap_count):
        insertions[count] = solution.lists[gap].gap
        count += nodes[solution.lists[gap].gap].route != UNROUTED
    for turn in range(min(status.touched_count, 8) + _OTHER_ROUTES_TRIED):
        if turn >= _OTHER_ROUTES_TRIED:
            index = solution.lists[turn - _OTHER_ROUTES_TRIED].touched
        elif nodes[node].pin >= 0:
            index = nodes[node].pin
        else:
            index = draw_below(status.stream, len(routes))
        insertions[count], insertions[count + 1] = (
            routes[index].start,
            nodes[routes[index].end].before,
        )
        count += 2
    return count


@inline_kernel
def _best_insertion(data: ProblemData, solution: WorkingSolution, node: int, reward: float) -> int:
    """The node after which this one costs least. A route short of stops pays a reward."""
    nodes, status, times = solution.nodes, solution.status[0], data.times
    pin = nodes[node].pin
    best, lowest = -1, math.inf
    for entry in range(_list_insertions(data, solution, node)):
        previous = solution.scratch[entry]
        tail = nodes[previous]
        following = tail.after
        detour = data.inbound[node, previous] + data.costs[node, following] - tail.leg
        if detour - reward >= lowest or (pin >= 0 and pin != tail.route):
            continue
        if tail.partner == following:
            continue
        route = solution.routes[tail.route]
        time = route.time
        if data.timed:
            time += times[previous, node] + times[node, following] - times[previous, following]
        # Most stops are still out, so a short route pays its reward and not its full penalty.
        size = max(route.stop_count, route.least - 1)
        cost = detour - penalty(status, route, size, route.cost, route.time)
        cost += penalty(status, route, size + 1, route.cost + detour, time)
        if route.stop_count < route.least:
            cost += status.count_weight - reward
        if cost < lowest and (best < 0 or draw(status.stream) > _BLINK):
            best, lowest = previous, cost
    return best


@inline_kernel
def _lasting_penalty(status: Record, route: Record) -> float:
    """The part of the route's penalty that more stops cannot lower."""
    return penalty(status, route, max(route.stop_count, route.least), route.cost, route.time)


@lean_kernel
def recreate(data: ProblemData, solution: WorkingSolution, allowance: float) -> bool:
    """Put each removed stop where it costs least. Gives up once that exceeds the allowance."""
    nodes, status = solution.nodes, solution.status[0]
    _sort_removed(data, solution)
    missing = 0
    for entry in range(status.touched_count):
        route = solution.routes[solution.lists[entry].touched]
        missing += max(route.least - route.stop_count, 0)
        allowance -= _lasting_penalty(status, route)
    for entry in range(status.removed_count):
        node = solution.lists[entry].removed
        # While many stops are waiting, later ones can still fill the short routes.
        urgency = min(missing / (status.removed_count - entry), 1.0)
        previous = _best_insertion(data, solution, node, status.count_weight * urgency)
        following, route = nodes[previous].after, solution.routes[nodes[previous].route]
        missing -= missing > 0 and route.stop_count < route.least
        allowance += _lasting_penalty(status, route)
        allowance -= _resize(data, solution, previous, node, following, _IN)
        allowance -= _lasting_penalty(status, route)
        join(nodes, previous, node)
        join(nodes, node, following)
        nodes[node].route = nodes[previous].route
        if allowance < 0:
            return False
    return True


@lean_kernel
def commit(data: ProblemData, solution: WorkingSolution) -> None:
    """Keep the changes since the ruin."""
    status = solution.status[0]
    for entry in range(status.touched_count):
        route = solution.routes[solution.lists[entry].touched]
        route.touched = 0
        reindex(data, solution.nodes, route)
    status.touched_count = status.removed_count = status.gap_count = 0


@inline_kernel
def undo(data: ProblemData, solution: WorkingSolution) -> None:
    """Go back to the plan before the ruin, which the index still describes."""
    nodes, status = solution.nodes, solution.status[0]
    for entry in range(status.removed_count):
        stop = nodes[solution.lists[entry].removed]
        if stop.route != UNROUTED:
            join(nodes, stop.before, stop.after)
            nodes[stop.before].leg = data.costs[stop.before, stop.after]
    for entry in range(status.removed_count - 1, -1, -1):
        node, previous = solution.lists[entry].taken, solution.lists[entry].taken_from
        nodes[node].leg = data.costs[node, nodes[previous].after]
        nodes[previous].leg = data.inbound[node, previous]
        join(nodes, node, nodes[previous].after)
        join(nodes, previous, node)
        nodes[node].route = nodes[node].home
    for entry in range(status.touched_count):
        route = solution.routes[solution.lists[entry].touched]
        end = nodes[route.end]
        route.stop_count, route.cost, route.time, route.touched = (
            end.position - 1,
            end.cost,
            end.time,
            0,
        )
    status.touched_count = status.removed_count = status.gap_count = 0
