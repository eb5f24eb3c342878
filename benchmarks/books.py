"""Invented annual statements whose totals add up, for many companies at once."""

from collections.abc import Mapping

import numpy as np

from companies.statements.frames import Floats

Lines = dict[str, Floats]
Parts = Mapping[str, tuple[float, float]]

# For each line: how many of Rosstat's companies of 2013 fill it, and a guess at its weight.
_NON_CURRENT = {
    **{"1150": (0.86, 20), "1110": (0.34, 1), "1120": (0.05, 1), "1130": (0.02, 1)},
    **{"1140": (0.01, 1), "1160": (0.1, 4), "1170": (0.39, 6), "1180": (0.57, 0.5)},
    **{"1190": (0.38, 1)},
}
_CURRENT = {
    **{"1230": (0.99, 10), "1210": (0.93, 6), "1220": (0.66, 0.3), "1240": (0.53, 2)},
    **{"1250": (0.99, 1.5), "1260": (0.71, 0.2)},
}
_LONG_TERM = {"1410": (0.38, 20), "1420": (0.49, 1), "1430": (0.03, 1), "1450": (0.08, 5)}
_SHORT_TERM = {
    **{"1520": (0.99, 10), "1510": (0.64, 5), "1530": (0.12, 0.2), "1540": (0.51, 0.3)},
    **{"1550": (0.15, 0.5)},
}
_COSTS = {"2120": (0.99, 20), "2210": (0.69, 1.5), "2220": (0.54, 1.5)}
_CASH_FLOWS: dict[str, Parts] = {
    "4110": {"4111": (0.99, 50), "4112": (0.39, 0.3), "4113": (0.02, 1), "4119": (0.94, 1)},
    "4120": {
        **{"4121": (0.99, 30), "4122": (0.99, 4), "4123": (0.64, 0.5), "4124": (0.83, 0.4)},
        **{"4129": (0.99, 2)},
    },
    "4210": {"4211": (0.56, 1), "4212": (0.07, 2), "4213": (0.64, 3), "4214": (0.54, 0.5)},
    "4220": {"4221": (0.78, 3), "4222": (0.12, 2), "4223": (0.58, 3), "4229": (0.17, 1)},
    "4310": {"4311": (0.93, 10), "4312": (0.07, 2), "4313": (0.03, 2), "4319": (0.2, 1)},
    "4320": {"4323": (0.82, 10), "4321": (0.03, 1), "4322": (0.34, 2), "4329": (0.25, 1)},
}


class Books:
    """Each array has a row for each company and a column for each year, in whole thousands."""

    def __init__(self, random: np.random.Generator, revenue: Floats, health: Floats) -> None:
        """`health` is about standard normal. It drives margins, debt and cash flow."""
        self.random, self.revenue, self.health = random, revenue.round(), health
        self.lines: Lines = {}
        self._balance()
        self._results()
        self._cash_flows()
        self._notes()

    def _about(self, typical: float, spread: float = 0.5) -> Floats:
        """A factor that is mostly the company's own, and moves a little from year to year."""
        own = self.random.normal(0, spread, (len(self.revenue), 1))
        return typical * np.exp(own + self.random.normal(0, spread / 3, self.revenue.shape))

    def _some(self, share: float) -> Floats:
        return (self.random.random((len(self.revenue), 1)) < share) * np.ones(self.revenue.shape)

    def _minor(self, share: float, size: Floats) -> Floats:
        return (self._some(share) * self._about(1, 1) * size).round()

    def _split(self, total: Floats, parts: Parts) -> Floats:
        """Shares a total among its lines. The first takes what rounding leaves."""
        weights = {code: self._some(n) * self._about(w, 0.8) for code, (n, w) in parts.items()}
        whole, first = np.maximum(sum(weights.values()), 1e-9), next(iter(parts))
        total = total.round()
        shares = {code: np.floor(total * weight / whole) for code, weight in weights.items()}
        shares[first] += total - sum(shares.values())
        self.lines |= shares
        return total

    def _balance(self) -> None:
        n, assets = self.lines, self.revenue * self._about(0.6, 0.7) + 10
        fixed = self._some(0.9) * np.minimum(self._about(0.2, 0.9), 0.95)
        n["1100"] = self._split(assets * fixed, _NON_CURRENT)
        n["1200"] = self._split(assets * (1 - fixed), _CURRENT)
        n["1600"] = n["1700"] = n["1100"] + n["1200"]
        debt = assets * self._about(0.55, 0.25) * np.exp(-0.35 * self.health)
        long_term = self._some(0.65) * np.minimum(self._about(0.15, 0.9), 0.9)
        n["1400"] = self._split(debt * long_term, _LONG_TERM)
        n["1500"] = self._split(debt * (1 - long_term), _SHORT_TERM)
        n["1300"] = n["1600"] - n["1400"] - n["1500"]
        capital = {"1310": 0.98, "1320": 0.01, "1340": 0.14, "1350": 0.21, "1360": 0.31}
        n |= {code: self._minor(share, assets / 200) for code, share in capital.items()}
        n["1370"] = n["1300"] - n["1310"] + n["1320"] - n["1340"] - n["1350"] - n["1360"]

    def _results(self) -> None:
        n, revenue = self.lines, self.revenue
        margin = 0.055 + 0.04 * self.health + self.random.normal(0, 0.02, revenue.shape)
        n["2110"], n["2200"] = revenue, revenue - self._split(revenue * (1 - margin), _COSTS)
        n["2100"] = revenue - n["2120"]
        others = {"2310": 0.09, "2320": 0.7, "2340": 0.92, "2350": 0.98}
        n |= {code: self._minor(share, revenue / 250) for code, share in others.items()}
        n["2330"] = ((n["1410"] + n["1510"]) * self._about(0.08, 0.3)).round()
        n["2300"] = n["2200"] + n["2310"] + n["2320"] - n["2330"] + n["2340"] - n["2350"]
        n["2411"] = (np.maximum(n["2300"], 0) * 0.2).round()
        n["2412"], n["2460"] = (self._minor(0.5, n["2411"] / 30) for _line in range(2))
        n["2410"] = n["2411"] + n["2412"]
        n["2400"] = n["2300"] - n["2410"] - n["2460"]
        n["2510"], n["2520"] = (self._minor(0.03, revenue / 100) for _line in range(2))
        n["2530"] = (n["2520"] * 0.2).round()
        n["2500"] = n["2400"] + n["2510"] + n["2520"] - n["2530"]

    def _cash_flows(self) -> None:
        n, assets = self.lines, self.lines["1600"]
        receipts = self.revenue * self._about(1, 0.1)
        earned = n["2400"] + assets * self.random.normal(0.02, 0.07, assets.shape)
        totals = {"4110": receipts, "4120": np.maximum(receipts - earned, 0)}
        for code, share, size in (("4210", 0.7, 50), ("4220", 0.77, 20), ("4310", 0.73, 8)):
            totals[code] = self._minor(share, assets / size)
        totals["4320"] = self._minor(0.8, assets / 8)
        for code, total in totals.items():
            n[code] = self._split(total, _CASH_FLOWS[code])
        for section in "123":
            n[f"4{section}00"] = n[f"4{section}10"] - n[f"4{section}20"]
        n["4400"] = n["4100"] + n["4200"] + n["4300"]
        n["4490"], n["4500"] = self._minor(0.3, n["1250"] / 100), n["1250"]
        n["4450"] = n["4500"] - n["4400"] - n["4490"]
        files_the_form = self._some(0.83)
        n |= {code: n[code] * files_the_form for code in n if code.startswith("4")}

    def _notes(self) -> None:
        n = self.lines
        n["staff_costs"] = (self.revenue * self._about(0.1)).round()
        n["depreciation"] = (n["1150"] * self._about(0.1, 0.3)).round()
        n["taxes_in_cost"] = (self.revenue * self._about(0.004)).round()
        n["headcount"] = np.ceil(n["staff_costs"] / self._about(700, 0.3))
