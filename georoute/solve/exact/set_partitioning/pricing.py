"""Reduced costs of the subsets, from the linear relaxation of set partitioning."""

import math
from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.bounds.budget import Budget
from georoute.solve.bounds.enumeration.tables import subset_sums
from georoute.solve.bounds.linear_program import LinearProgram
from georoute.solve.exact.set_partitioning.columns import Kind
from georoute.solve.exact.set_partitioning.subset_table import MOST_STOPS
from georoute.solve.kernels.jit import lean_kernel

_HALF = MOST_STOPS // 2
_CEILING = 1e5
_UNCOVERED = 100 * _CEILING
_WORTH_ADDING = 1e-6
_BLOCKS = 150
_WORK_PER_COLUMN = 0.003


class ReducedCosts(NamedTuple):
    """A partition costs `bound`, plus the reduced cost of each of its columns."""

    bound: float
    reduced_costs: list[Floats]


def price(kinds: list[Kind], size: int, ceiling: float, budget: Budget) -> ReducedCosts:
    """Generate columns until none helps, or the bound is over the ceiling, which is positive."""
    scale = _CEILING / ceiling
    counts = np.array([len(kind.routes) for kind in kinds], np.float64)
    needs = np.concatenate([np.ones(size), counts])
    program = LinearProgram(needs, needs, budget)
    program.prefer_primal()
    costs, columns = np.full(len(needs), _UNCOVERED), np.eye(len(needs))
    reduced_costs = [np.empty(len(kind.masks)) for kind in kinds]
    known: set[tuple[int, int]] = set()
    bound, least = -math.inf, np.zeros(len(kinds))
    while len(costs) and bound <= ceiling:
        program.add_columns(costs, np.full(len(costs), np.inf), columns)
        answer = program.solve()
        assert answer is not None, "every row has a column of its own"
        duals, fresh = answer.duals / scale, []
        for number, (kind, reduced) in enumerate(zip(kinds, reduced_costs, strict=True)):
            best = _best_in_blocks(kind, duals[:size], reduced, budget)
            least[number] = reduced[best].min()
            helpful = best[reduced[best] < duals[size + number] - _WORTH_ADDING / scale]
            fresh += [(number, at) for at in helpful.tolist() if (number, at) not in known]
        known.update(fresh)
        bound = float(duals[:size].sum() + (least * counts).sum())
        costs = np.array([kinds[number].costs[at] for number, at in fresh]) * scale
        rows = np.array([kinds[number].masks[at] | 1 << size + number for number, at in fresh], int)
        columns = (rows[:, None] >> np.arange(len(needs)) & 1).astype(np.float64)
    return ReducedCosts(
        bound, [reduced - floor for reduced, floor in zip(reduced_costs, least, strict=True)]
    )


def _best_in_blocks(kind: Kind, duals: Floats, reduced: Floats, budget: Budget) -> Ints:
    """Fill in each column's cost less its stops' duals, and find the least in each block."""
    block = -(-len(reduced) // _BLOCKS)
    best = np.arange(0, len(reduced), block)
    low, high = subset_sums(duals[:_HALF]), subset_sums(duals[_HALF:])
    _subtract_duals(kind.masks, kind.costs, low, high, reduced, block, best)
    budget.spend(200 + len(reduced) * _WORK_PER_COLUMN)
    return best


@lean_kernel
def _subtract_duals(
    masks: Ints, costs: Floats, low: Floats, high: Floats, reduced: Floats, block: int, best: Ints
) -> None:
    for number in range(len(best)):
        least = math.inf
        for at in range(number * block, min((number + 1) * block, len(masks))):
            reduced[at] = costs[at] - low[masks[at] & (1 << _HALF) - 1] - high[masks[at] >> _HALF]
            if reduced[at] < least:
                least, best[number] = reduced[at], at
