"""Offspring of two parents: EAX, then local search and repair, and the best child is kept.

This follows the memetic algorithm of Nagata and Bräysy (2009), with CROSS-exchange as the only
move, and with repair left off once the child is unlikely to win.
"""

import math

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.kernels.jit import inline_kernel, lean_kernel
from georoute.solve.vrp.additive.evaluation.routes import (
    adopt,
    assess,
    present_penalty,
)
from georoute.solve.vrp.additive.evaluation.state import ProblemData, WorkingSolution
from georoute.solve.vrp.additive.operators.cross_exchange import make_move, seek_move
from georoute.solve.vrp.additive.operators.eax import (
    NONE,
    Legs,
    assemble,
    compare,
    legs_of,
    switch_cycle,
)
from georoute.solve.vrp.additive.operators.sisr import commit, recreate

_MOST_REPAIRS = 6
_BORDER_NEIGHBOURS = 5
# Repairing a broken limit is expected to cost this part of its penalty.
_REPAIR_COST = 0.5


def recombine(
    data: ProblemData, solution: WorkingSolution, mate: Ints, bases: Ints, children: int
) -> int:
    """Replace the solution by the best of its children, if one is better. Returns their number."""
    legs = compare(legs_of(solution), mate, bases, directed=not data.symmetric)
    random = np.random.default_rng(solution.status[0].stream)
    origins = random.permutation(np.flatnonzero(legs.only_parent[:, 1] != NONE))
    return _keep_best_child(data, solution, legs, origins, solution.nodes["after"].copy(), children)


@inline_kernel
def _local_search(data: ProblemData, solution: WorkingSolution, to_beat: float) -> float:
    """Descend from the queued nodes, and repair broken limits while that might pay."""
    nodes, routes, status = solution.nodes, solution.routes, solution.status[0]
    repairs, moves = 0, 0
    while True:
        status.change, repairing = 0.0, status.queue_count == 0
        if repairing:
            score, total = assess(data, solution), 0.0
            for index in range(len(routes)):
                total += routes[index].cost
            expected = total + _REPAIR_COST * (score - total)
            if expected >= min(to_beat, score - data.noise) or repairs == _MOST_REPAIRS:
                return score
            for node in range(len(nodes)):
                if _borders_on_penalty(data, solution, node):
                    seek_move(data, solution, node, repairing)
            repairs = repairs + 1 if status.change < 0 else _MOST_REPAIRS
        else:
            status.queue_count -= 1
            node = solution.lists[status.queue_count].queued
            nodes[node].in_queue = 0
            # The cap guards against rounding errors that would pass for endless gains.
            if moves < len(nodes):
                seek_move(data, solution, node, repairing)
        if status.change < 0:
            make_move(data, solution)
            moves += 1


@inline_kernel
def _borders_on_penalty(data: ProblemData, solution: WorkingSolution, node: int) -> bool:
    index = solution.nodes[node].route
    if present_penalty(solution.status[0], solution.routes[index]) > 0:
        for rank in range(min(_BORDER_NEIGHBOURS, data.neighbours.shape[1])):
            if solution.nodes[data.neighbours[node, rank]].route != index:
                return True
    return False


@lean_kernel
def _keep_best_child(
    data: ProblemData,
    solution: WorkingSolution,
    legs: Legs,
    origins: Ints,
    winner: Ints,
    children: int,
) -> int:
    lowest, made = assess(data, solution) - data.noise, 0
    for origin in origins:
        if made == children or legs.only_parent[origin, 1] == NONE:
            continue
        made += 1
        switch_cycle(solution, legs, origin)
        assemble(data, solution, legs)
        if solution.status[0].removed_count:
            recreate(data, solution, math.inf)
            commit(data, solution)
        score = _local_search(data, solution, lowest)
        if score < lowest:
            lowest = score
            for node in range(len(winner)):
                winner[node] = solution.nodes[node].after
    adopt(data, solution, winner)
    return made
