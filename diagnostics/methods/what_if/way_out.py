"""The cheapest mix of levers with which a filing would not have been flagged.

A ratio is above its threshold where numerator − threshold × denominator is positive, and that is
linear in the money spent. So the choice of checks and amounts is a small mixed-integer programme.
"""

from math import floor

import numpy as np

from companies.statements.frames import Floats
from diagnostics.methods.crisis.checks import Check, Status
from diagnostics.methods.indicators.formulas import Formula, NeedsEquity, Ratio
from diagnostics.methods.what_if.books import Books, Lever, Scenario, as_scenarios
from diagnostics.methods.what_if.remedies import Remedy, rounded

# Beyond these a plan is not one that a company could carry out within a period.
MOST_COST_CUT, MOST_RELEASED, MOST_CASH_SPENT = 0.2, 0.5, 0.5

# Within each of these stretches every line moves in proportion to the money. A saving is untaxed
# until the loss is made good, and long-term loans are repaid once no short-term ones are left.
UNTAXED, TAXED, EQUITY, INVENTORY, REFINANCED, SHORT_REPAID, LONG_REPAID = _STRETCHES = range(7)
# Repaying needs no new money, but is not worth it for a trifling saving.
REPAYMENT_WEIGHT = 0.1
# The last digits settle ties.
_PRICES = np.array([1.0001, 1.0001, 1.0002, 1, 1, REPAYMENT_WEIGHT, REPAYMENT_WEIGHT])
_LEVERS = {
    Lever.COSTS: [UNTAXED, TAXED],
    Lever.EQUITY: [EQUITY],
    Lever.REPAY: [SHORT_REPAID, LONG_REPAID],
    Lever.REFINANCE: [REFINANCED],
    Lever.INVENTORY: [INVENTORY],
}


def way_out(books: Books) -> Remedy | None:
    """Find the cheapest remedy, in figures that a person can type, confirmed by the crisis test."""
    if not books.most_equity > 0:
        return None
    programme = _Programme(books)
    rough = programme.solve(books.most_equity, 1e-6 * books.most_equity)
    if rough is None:
        return None
    # The solver's precision is relative, and a near miss may need a millionth of the assets.
    unit = min(10 * max(rough.max(), books.least_amount), books.most_equity)
    bare, roomy = (programme.solve(unit, share * unit) for share in (1e-6, 1e-4))
    for money, digits in ((bare, 3), (roomy, 4), (roomy, 6), (bare, 12), (rough, 12)):
        if money is not None:
            scenario = _typed(books, money, digits)
            if books.rewritten(scenario).crisis["crisis_status"].iloc[-1] == Status.NORMAL:
                paid = (lever for lever in scenario if lever is not Lever.REPAY)
                return Remedy(scenario, sum(abs(scenario[p]) * books.base_of(p) for p in paid))
    return None


def _scenarios(books: Books, money: Floats) -> dict[Lever, Floats]:
    return books.spending({lever: money[:, own].sum(axis=1) for lever, own in _LEVERS.items()})


def _typed(books: Books, money: Floats, digits: int) -> Scenario:
    exact = {lever: float(v[0]) for lever, v in _scenarios(books, money[np.newaxis]).items()}
    scenario = {lever: rounded(value, digits) for lever, value in exact.items()}
    scenario[Lever.REFINANCE] = min(scenario[Lever.REFINANCE], books.short_debt)
    cash = float(books.post(as_scenarios(scenario | {Lever.REPAY: 0})).cash_left[0])
    if scenario[Lever.REPAY] > (most := min(cash, books.short_debt + books.long_debt)):
        scenario[Lever.REPAY] = rounded(min(exact[Lever.REPAY], most), digits, floor)
    return {lever: value for lever, value in scenario.items() if value}


def _conditions(formula: Formula, check: Check) -> list[list[tuple[float, Formula]]]:
    """Restate a check as weighted sums that must all be positive. A non-ratio gives none."""
    sign = -1 if check.lower_is_better else 1
    if isinstance(formula, NeedsEquity):
        return [[(1, formula.equity)], *_conditions(formula.inner, check)]
    if isinstance(formula, Ratio):
        return [[(sign, formula.left), (-sign * check.threshold, formula.right)]]
    return []


class _Programme:
    """The mixed-integer programme.

    Its unknowns are the money in each stretch, two switches for their order, and each check.
    """

    def __init__(self, books: Books) -> None:
        self.books = books
        cut = MOST_COST_CUT * books.base_of(Lever.COSTS)
        untaxed, released = min(max(-books.profit, 0), cut), MOST_RELEASED * books.inventories
        short, long = books.short_debt, books.long_debt
        self.limits = np.array(
            [untaxed, cut - untaxed, books.most_equity, released, short, short, long]
        )
        # Each stretch is measured where it applies, and with the cash that repaying needs.
        starts = np.zeros((len(_STRETCHES), len(_STRETCHES)))
        starts[TAXED, UNTAXED], starts[LONG_REPAID, SHORT_REPAID] = untaxed, short
        starts[[SHORT_REPAID, LONG_REPAID], EQUITY] = short + long
        points = np.vstack([np.zeros(len(_STRETCHES)), starts, starts + np.diag(self.limits)])
        scenarios = _scenarios(books, points)
        self.span, self.rows = books.spans(scenarios)
        self.passes, self.known = (flags[:, 0] for flags in books.outcomes(as_scenarios({})))
        self.cash = self._line(books.post(scenarios).cash_left)

    def _line(self, values: Floats) -> tuple[float, Floats]:
        """Return the value as filed, and its change for each thousand in each stretch."""
        before, after = np.split(values[1:], 2)
        return float(values[0]), (after - before) / np.where(self.limits > 0, self.limits, np.inf)

    def _lines_of(self, check: Check) -> list[tuple[float, Floats]]:
        """Linearise a check's conditions, or return [] if the levers cannot be relied on for it."""
        formula = self.books.history.methodology.catalogue[check.indicator].formula
        flow = formula.leading_flow()
        sums = [
            np.sum([weight * part.values(self.span, flow)[self.rows] for weight, part in terms], 0)
            for terms in _conditions(formula, check)
        ]
        is_given = not np.isnan(self.books.line(check.indicator))
        return [] if is_given or not np.isfinite(sums).all() else [self._line(s) for s in sums]

    def solve(self, unit: float, slack: float) -> Floats | None:
        """Find the money in each stretch, up to `unit`, with `slack` thousands to spare."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        rules, money = self.books.history.methodology.crisis, len(_STRETCHES)
        is_taxed, is_long, first_check = money, money + 1, money + 2
        size, whole = first_check + len(rules.checks), self.limits / unit
        limits = np.minimum(whole, 1)
        highest = np.concatenate([limits, [1, 1], self.known])
        constraints = []

        def require(weights: dict[int, float], at_least: float) -> None:
            row = np.zeros(size)
            row[list(weights)] = list(weights.values())
            constraints.append(LinearConstraint(row, lb=at_least))

        require({UNTAXED: 1, is_taxed: -whole[UNTAXED]}, 0)
        require({TAXED: -1, is_taxed: limits[TAXED]}, 0)
        require({REFINANCED: -1, SHORT_REPAID: -1}, -whole[REFINANCED])
        require({REFINANCED: 1, SHORT_REPAID: 1, is_long: -whole[REFINANCED]}, 0)
        require({LONG_REPAID: -1, is_long: limits[LONG_REPAID]}, 0)
        require(dict(enumerate(self.cash[1])), -MOST_CASH_SPENT * self.cash[0] / unit)
        needed = floor(rules.flagged_share * self.known.sum()) + 1
        require(dict.fromkeys(range(first_check, size), 1), needed)
        for number, check in enumerate(rules.checks):
            lines = self._lines_of(check)
            if not any(slopes.any() for _filed, slopes in lines):
                highest[first_check + number] = self.passes[number]
                continue
            for filed, slopes in lines:
                steepest = np.abs(slopes).max() or 1
                weights, gap = slopes / steepest, (slack - filed / steepest) / unit
                # With its check switched off, the condition asks for no more than always holds.
                worst = min(float(np.minimum(weights, 0) @ limits), gap)
                require({**dict(enumerate(weights)), first_check + number: worst - gap}, worst)

        found = milp(
            np.concatenate([_PRICES * 1e4, np.zeros(size - money)]),
            constraints=constraints,
            integrality=np.arange(size) >= money,
            bounds=Bounds(0, highest),
            options={"mip_rel_gap": 1e-6},
        )
        if not found.success:
            return None
        spent: Floats = np.where(found.x[:money] > 1e-9, found.x[:money] * unit, 0)
        return spent
