"""The partition phase (section 2.3): subsets of stops that grow from seeds around the centroid."""

import math
from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.control import Control
from georoute.solve.kernels.jit import lean_kernel
from georoute.solve.paper.detour_search import (
    NONE,
    DetourSearch,
    batches,
    detour_search,
    per_node,
    spend,
)
from georoute.solve.paper.linked_tours import Assignment, cheapest_node, one_route
from georoute.solve.paper.tournament import (
    ABSENT,
    UNKNOWN,
    assign,
    power_of_two,
    tournament,
    winner,
)


class Growth(NamedTuple):
    """Subsets that grow in turn. Each has a run of `span` slots, one to a member."""

    members: Ints
    choices: Ints
    """The free node nearest to each member, when it last looked."""
    priorities: Floats
    """A tournament of minus those distances."""
    free: Floats
    span: int


def split_stops(
    stops: Floats, depot: Floats, count: int, bounds: tuple[int, int], control: Control
) -> list[Ints]:
    """The rows of `stops` in each of `count` subsets. Rows that lie together come together."""
    search, rows = detour_search(stops, control)
    nodes = np.empty_like(rows)
    nodes[rows] = np.arange(len(rows))
    assignment = Assignment(np.full(len(rows), NONE, np.int64), np.zeros(count, np.int64), *bounds)
    seeds = nodes[_seeds(stops, depot, count, control)]
    assignment.owners[seeds], assignment.sizes[: len(seeds)] = np.arange(len(seeds)), 1
    if not control.expired():
        _grow_to_least(search, assignment, seeds, control)
    if not control.expired():
        _share_the_rest(search, assignment, nodes[assignment.owners[nodes] == NONE], control)
    _assign_remaining(assignment)
    return np.split(rows[assignment.owners.argsort(kind="stable")], assignment.sizes.cumsum()[:-1])


def _seeds(stops: Floats, depot: Floats, count: int, control: Control) -> Ints:
    """The free stop nearest to each auxiliary point, counter-clockwise from the farthest stop."""
    places, base = stops[:, 0] + 1j * stops[:, 1], complex(*depot)
    centre = (places.sum() + base) / (len(places) + 1)
    spoke = places[np.abs(places - base).argmax()] - centre
    seeds: list[int] = []
    while len(seeds) < count and not control.expired():
        auxiliary = centre + spoke * np.exp(2j * np.pi * len(seeds) / count)
        seeds.append(int(np.abs(places - auxiliary).argmin()))
        places[seeds[-1]] = np.inf
    return np.array(seeds, np.int64)


def _grow_to_least(
    search: DetourSearch, assignment: Assignment, seeds: Ints, control: Control
) -> None:
    span = power_of_two(assignment.least)
    slots = power_of_two(len(seeds)) * span
    members, priorities = np.zeros(slots, np.int64), np.full(slots, ABSENT)
    firsts = span * np.arange(len(seeds))
    members[firsts], priorities[firsts] = seeds, UNKNOWN
    free = per_node(search, np.where(assignment.owners == NONE, 0.0, ABSENT))
    growth = Growth(members, members.copy(), tournament(priorities, slots), free, span)
    taken, unrestricted = len(seeds), one_route(len(assignment.owners))
    for _ in batches(search, control):
        if taken == len(seeds) * assignment.least:
            break
        taken = _take_turns(search, assignment, unrestricted, growth, taken)


@lean_kernel
def _take_turns(
    search: DetourSearch,
    assignment: Assignment,
    unrestricted: Assignment,
    growth: Growth,
    taken: int,
) -> int:
    """Each subset in turn takes the free node nearest to any of its members."""
    count, priorities = len(assignment.sizes), growth.priorities
    while taken < count * assignment.least and spend(search.scratch, 4):
        subset = taken % count
        slot = winner(priorities, len(growth.members) // growth.span + subset)
        member, node = growth.members[slot], growth.choices[slot]
        if assignment.owners[node] != NONE:
            node, cost = cheapest_node(search, growth.free, unrestricted, member, member, math.inf)
            growth.choices[slot] = node
            assign(priorities, slot, -cost)
            continue
        slot = subset * growth.span + assignment.sizes[subset]
        growth.members[slot] = growth.choices[slot] = node
        assign(priorities, slot, UNKNOWN)
        assign(growth.free, node, ABSENT)
        assignment.owners[node] = subset
        assignment.sizes[subset] += 1
        taken += 1
    return taken


def _share_the_rest(
    search: DetourSearch, assignment: Assignment, queue: Ints, control: Control
) -> None:
    hosts = per_node(search, np.where(assignment.owners == NONE, ABSENT, 0.0))
    unrestricted = one_route(len(assignment.owners))
    for _ in batches(search, control):
        if not len(queue):
            break
        queue = queue[_join_nearest(search, assignment, unrestricted, hosts, queue) :]


@lean_kernel
def _join_nearest(
    search: DetourSearch,
    assignment: Assignment,
    unrestricted: Assignment,
    hosts: Floats,
    queue: Ints,
) -> int:
    """Each node of the queue joins the nearest subset with room. Returns how many did."""
    joined = 0
    while joined < len(queue) and spend(search.scratch, 4):
        node = queue[joined]
        host, _ = cheapest_node(search, hosts, unrestricted, node, node, math.inf)
        subset = assignment.owners[host]
        if assignment.sizes[subset] == assignment.most:
            assign(hosts, host, ABSENT)
            continue
        assignment.owners[node] = subset
        assignment.sizes[subset] += 1
        assign(hosts, node, 0.0)
        joined += 1
    return joined


def _assign_remaining(assignment: Assignment) -> None:
    """If time ran out, give away the free nodes in runs: first up to the minimum, then the rest."""
    for bound in (assignment.least, assignment.most):
        free = np.flatnonzero(assignment.owners == NONE)
        room = np.maximum(bound - assignment.sizes, 0).cumsum()
        takers = room.searchsorted(np.arange(min(len(free), room[-1])), side="right")
        assignment.owners[free[: len(takers)]] = takers
        assignment.sizes[:] += np.bincount(takers, minlength=len(room))
