"""The least money that passes each failed check, by one lever alone."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, floor, log10

import numpy as np

from companies.statements.frames import Flags, Floats
from diagnostics.methods.what_if.books import Books, Lever, Scenario, as_scenarios

_STEPS, _HALVINGS = 32, 12


@dataclass(frozen=True)
class Remedy:
    """A scenario that passes, and its `price`: the money to be found, in thousands."""

    scenario: Scenario
    price: float


def remedies_for_checks(books: Books) -> dict[str, list[Remedy]]:
    """Find the remedies for each failed check, by its indicator, the cheapest first."""
    keys = [check.indicator for check in books.history.methodology.crisis.checks]
    passes, known = books.outcomes(as_scenarios({}))
    failed = np.flatnonzero(known[:, 0] & ~passes[:, 0])
    found: dict[str, list[Remedy]] = {keys[check]: [] for check in failed}
    limits = {
        Lever.COSTS: books.base_of(Lever.COSTS),
        Lever.EQUITY: books.most_equity,
        Lever.REFINANCE: books.short_debt,
        Lever.INVENTORY: books.inventories,
        Lever.REPAY: min(books.short_debt + books.long_debt, books.cash),
    }
    tries = [(check, lever) for check in failed for lever in limits if limits[lever] > 0]
    if not tries:
        return found
    checks, levers = (np.array(column) for column in zip(*tries, strict=True))

    def is_enough(which: np.ndarray, money: Floats) -> Flags:
        scenarios = books.spending({lever: money * (levers[which] == lever) for lever in limits})
        passed: Flags = books.outcomes(scenarios)[0][checks[which], np.arange(len(which))]
        return passed

    least = _least(is_enough, np.array([limits[lever] for _check, lever in tries]))
    for (check, lever), money in zip(tries, least, strict=True):
        if money < np.inf:
            base = books.base_of(lever)
            amount = min(rounded(max(money, books.least_amount) / base, 3), limits[lever] / base)
            scenario = {lever: -amount if lever is Lever.COSTS else amount}
            found[keys[check]].append(Remedy(scenario, amount * base))
    return {key: sorted(remedies, key=lambda r: r.price) for key, remedies in found.items()}


def _least(is_enough: Callable[[np.ndarray, Floats], Flags], ceilings: Floats) -> Floats:
    """Find each try's least amount that is enough, up to its ceiling, or else infinity.

    More is not always better (new equity dilutes every return), so a ladder comes before halving.
    """
    tries = np.arange(len(ceilings))
    ladder = np.outer(ceilings, np.append(0, 1.6 ** np.arange(1.0 - _STEPS, 1)))
    enough = is_enough(np.repeat(tries, _STEPS + 1), ladder.ravel()).reshape(ladder.shape)
    first = enough.argmax(axis=1)
    low, high = ladder[tries, np.maximum(first - 1, 0)], ladder[tries, first]
    for _halving in range(_HALVINGS):
        middle = (low + high) / 2
        works = is_enough(tries, middle)
        low, high = np.where(works, low, middle), np.where(works, middle, high)
    return np.where(enough.any(axis=1), high, np.inf)


def rounded(value: float, digits: int, to_whole: Callable[[float], int] = ceil) -> float:
    """Round the magnitude to that many significant digits, by default upwards."""
    if not value:
        return 0.0
    unit = 10.0 ** (floor(log10(abs(value))) + 1 - digits)
    return float(f"{np.sign(value) * to_whole(round(abs(value) / unit, 9)) * unit:.{digits}g}")
