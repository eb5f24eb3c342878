"""The least money that passes a failed check, and the least that clears the flag."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from math import ceil, floor, log10

import numpy as np

from companies.statements.frames import Flags, Floats
from companies.statements.lines import LINES, NAMED_LINES
from diagnostics.methods.bases import Span
from diagnostics.methods.crisis import Status
from diagnostics.methods.formulas import Item
from diagnostics.methods.what_if.books import Books, Lever, Scenario, Scenarios, as_scenarios

# Beyond these a plan is not one that a company could carry out within a period.
MOST_COST_CUT, MOST_RELEASED = 0.2, 0.5
_MOST_EQUITY_PER_ASSETS = 3
_PAID = (Lever.COSTS, Lever.EQUITY, Lever.REFINANCE, Lever.INVENTORY)
_STEPS, _HALVINGS = 24, 12


@dataclass(frozen=True)
class Remedy:
    """`price` is the money to be found, in thousands. Repaying from own cash adds nothing to it."""

    scenario: Scenario
    price: float


class Remedies:
    def __init__(self, books: Books) -> None:
        self.books, methodology = books, books.history.methodology
        self.rules = methodology.crisis
        self.indicators = [methodology.catalogue[check.indicator] for check in self.rules.checks]
        nodes = (node for indicator in self.indicators for node in indicator.formula.walk())
        used = {NAMED_LINES[node.name].code for node in nodes if isinstance(node, Item)}
        given = {key for key in books.history.statements.amounts.columns if key not in LINES}
        self._keys = sorted({*used, *given, "2110"})
        self._most_equity = _MOST_EQUITY_PER_ASSETS * max(
            books.line("1600"), -books.line("1300"), 0
        )

    def outcomes(self, scenarios: Scenarios) -> tuple[Flags, Flags]:
        """Whether each check passes, and whether it is known: a row for each check."""
        span = Span(*self.books.copies(scenarios, self._keys))
        values = np.array([each.values(span) for each in self.indicators])
        values = values[:, span.timeline.periods == self.books.period]
        passes = [check.passes(row) for check, row in zip(self.rules.checks, values, strict=True)]
        return np.array(passes), ~np.isnan(values)

    def for_each_check(self) -> dict[str, list[Remedy]]:
        """For each failed check, the levers that would pass it alone, the cheapest first."""
        passes, known = self.outcomes(as_scenarios({}))
        failed = np.flatnonzero(known[:, 0] & ~passes[:, 0])
        found: dict[str, list[Remedy]] = {self.rules.checks[c].indicator: [] for c in failed}
        books = self.books
        cash = float(books.post(as_scenarios({})).cash_left[0])
        limits = {
            Lever.COSTS: books.base_of(Lever.COSTS),
            Lever.EQUITY: self._most_equity,
            Lever.REFINANCE: books.short_debt,
            Lever.INVENTORY: books.inventories,
            Lever.REPAY: min(books.short_debt + books.long_debt, cash),
        }
        tries = [(check, lever) for check in failed for lever in limits if limits[lever] > 0]
        if not tries:
            return found
        checks, levers = (np.array(column) for column in zip(*tries, strict=True))

        def is_enough(which: np.ndarray, money: Floats) -> Flags:
            scenarios = self._scenarios(
                {lever: money * (levers[which] == lever) for lever in limits}
            )
            passed: Flags = self.outcomes(scenarios)[0][checks[which], np.arange(len(which))]
            return passed

        least = _least(is_enough, np.array([limits[lever] for _check, lever in tries]))
        for (check, lever), money in zip(tries, least, strict=True):
            if money < np.inf:
                amount = min(
                    _rounded_up(money / books.base_of(lever), 3),
                    limits[lever] / books.base_of(lever),
                )
                scenario = {lever: -amount if lever is Lever.COSTS else amount}
                found[self.rules.checks[check].indicator].append(
                    Remedy(scenario, amount * books.base_of(lever))
                )
        return {key: sorted(remedies, key=lambda r: r.price) for key, remedies in found.items()}

    def way_out(self) -> Remedy | None:
        """Tries every coarse mix of the levers, and then finer ones around the best few."""
        shares = [mix for mix in product(range(6), repeat=len(_PAID)) if sum(mix) == 5]
        mixes = np.array([(*mix, repaid) for mix in shares for repaid in (0, 2.5, 5)]) / 5
        nudges = np.array(list(product((-1, 0, 1), repeat=len(_PAID) + 1)))
        ceiling = self._most_equity + sum(self._limits().values())
        if not ceiling > 0:
            return None
        totals = self._least_totals(mixes, ceiling, _STEPS)
        if np.isinf(totals).all():
            return None
        for step, kept in ((0.1, 3), (0.05, 2), (0.025, 1), (0.01, 1), (0.004, 1)):
            best = self._cheapest(mixes, totals)[:kept]
            near = np.clip(mixes[best][:, np.newaxis] + step * nudges, 0, 1).reshape(
                -1, nudges.shape[1]
            )
            near[:, :-1] /= near[:, :-1].sum(axis=1, keepdims=True)
            near = np.unique(near.round(6), axis=0)
            found = self._least_totals(near, 1.05 * totals[best].max(), 2)
            mixes, totals = np.concatenate([mixes[best], near]), np.append(totals[best], found)
        best = self._cheapest(mixes, totals)[:1]
        return self._rounded(
            {lever: float(v[0]) for lever, v in self._plans(mixes[best], totals[best]).items()}
        )

    def _limits(self) -> dict[Lever, float]:
        return {
            Lever.COSTS: MOST_COST_CUT * self.books.base_of(Lever.COSTS),
            Lever.REFINANCE: self.books.short_debt,
            Lever.INVENTORY: MOST_RELEASED * self.books.inventories,
        }

    def _scenarios(self, money: dict[Lever, Floats]) -> Scenarios:
        nothing = np.zeros_like(money[Lever.COSTS])
        cut = -money[Lever.COSTS] / (self.books.base_of(Lever.COSTS) or 1)
        return {lever: money.get(lever, nothing) for lever in Lever} | {Lever.COSTS: cut}

    def _plans(self, mixes: Floats, totals: Floats) -> Scenarios:
        """A mix is each paid lever's share of the total, then the share of spare cash repaid."""
        limits, books = self._limits(), self.books
        plans = self._scenarios(
            {
                lever: np.minimum(mixes[:, n] * totals, limits.get(lever, np.inf))
                for n, lever in enumerate(_PAID)
            }
        )
        repayable = np.minimum(books.post(plans).cash_left, books.short_debt + books.long_debt)
        return plans | {Lever.REPAY: mixes[:, -1] * repayable}

    def _prices(self, plans: Scenarios) -> Floats:
        return np.sum([np.abs(plans[lever]) * self.books.base_of(lever) for lever in _PAID], axis=0)

    def _cheapest(self, mixes: Floats, totals: Floats) -> np.ndarray:
        """Of equal prices, the plan that repays least."""
        working = np.flatnonzero(totals < np.inf)
        prices = self._prices(self._plans(mixes[working], totals[working]))
        order: np.ndarray = working[np.lexsort([mixes[working, -1], prices])]
        return order

    def _least_totals(self, mixes: Floats, ceiling: float, steps: int) -> Floats:
        def is_enough(which: np.ndarray, totals: Floats) -> Flags:
            passes, known = self.outcomes(self._plans(mixes[which], totals))
            assessed = known.sum(axis=0)
            is_judged: Flags = assessed >= self.rules.min_assessed
            return is_judged & ~self.rules.flags(passes.sum(axis=0), assessed)

        return _least(is_enough, np.full(len(mixes), ceiling), steps)

    def _rounded(self, plan: Scenario) -> Remedy | None:
        """In figures that a person can type, and checked by the crisis test itself."""
        limits = {Lever.REFINANCE: self.books.short_debt, Lever.REPAY: plan[Lever.REPAY]}
        for digits in (3, 4, 6, 12):
            scenario = {
                lever: min(_rounded_up(value, digits), limits.get(lever, np.inf))
                for lever, value in plan.items()
                if value
            }
            if Lever.REPAY in scenario:
                scenario[Lever.REPAY] = _rounded_up(scenario[Lever.REPAY], digits, floor)
            if self.books.rewritten(scenario).crisis["crisis_status"].iloc[-1] == Status.NORMAL:
                return Remedy(scenario, float(self._prices(as_scenarios(scenario))[0]))
        return None


def _least(
    is_enough: Callable[[np.ndarray, Floats], Flags], ceilings: Floats, steps: int = _STEPS
) -> Floats:
    """For each try, the least amount up to its ceiling that is enough, or infinity.

    More is not always better (new equity dilutes every return), so a ladder comes before halving.
    """
    tries = np.arange(len(ceilings))
    ladder = np.outer(ceilings, np.append(0, 1.6 ** np.arange(1.0 - steps, 1)))
    enough = is_enough(np.repeat(tries, steps + 1), ladder.ravel()).reshape(ladder.shape)
    first = enough.argmax(axis=1)
    low, high = ladder[tries, np.maximum(first - 1, 0)], ladder[tries, first]
    working = tries[enough.any(axis=1)]
    for _halving in range(_HALVINGS if len(working) else 0):
        middle = (low[working] + high[working]) / 2
        works = is_enough(working, middle)
        high[working[works]], low[working[~works]] = middle[works], middle[~works]
    return np.where(enough.any(axis=1), high, np.inf)


def _rounded_up(value: float, digits: int, to_whole: Callable[[float], int] = ceil) -> float:
    """Away from zero, to that many significant digits."""
    if not value:
        return 0.0
    unit = 10.0 ** (floor(log10(abs(value))) + 1 - digits)
    return float(f"{np.sign(value) * to_whole(round(abs(value) / unit, 9)) * unit:.{digits}g}")
