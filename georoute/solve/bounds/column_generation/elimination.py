"""What a certificate rules out: the routes that no plan below a ceiling can have."""

from functools import cache

import numpy as np

from georoute.core.arrays import Floats
from georoute.solve.bounds.budget import Budget
from georoute.solve.bounds.column_generation.generation import Certificate, Generation
from georoute.solve.bounds.column_generation.pricing import completion_bounds
from georoute.solve.bounds.enumeration.labeling import Pruning

_ROUNDING = 1e-11


class Elimination:
    """Pruning for route enumeration, as in Baldacci, Christofides and Mingozzi (2008)."""

    def __init__(self, generation: Generation, certificate: Certificate, budget: Budget) -> None:
        assert generation.counts is not None
        self._groups, self._credits, self._budget = generation.groups, certificate.credits, budget
        self._rests = certificate.constant + generation.counts.cheapest_others(certificate.least)
        self._completions = cache(self._completions_of)

    def pruning(self, slot: int, ceiling: float) -> Pruning:
        """It keeps the slot's routes in all plans whose routes add up to at most the ceiling."""
        number = next(at for at, group in enumerate(self._groups) if slot in group.slots)
        costs, network = self._groups[number].costs, self._groups[number].network
        band, rest = 2.0**network.band_bits, float(self._rests[number])
        return Pruning(
            reduced=costs - self._credits,
            allowance=ceiling - rest + _ROUNDING * (ceiling + abs(rest)),
            usage=network.usage / band,
            releases=network.releases / band,
            completions=self._completions(number),
        )

    def _completions_of(self, number: int) -> Floats:
        group, least = self._groups[number], None
        for network, lunch in group.variants:
            bounds = completion_bounds(network, group.costs - self._credits, self._budget) + lunch
            least = bounds if least is None else least
            np.minimum(least[:, : bounds.shape[1]], bounds, out=least[:, : bounds.shape[1]])
        assert least is not None
        least[-1] = 0.0
        return least
