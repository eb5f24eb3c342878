"""The demo's invented companies: their names, industries and bad years."""

from itertools import product

import numpy as np
import pandas as pd

from companies.statements.frames import Floats
from companies.statements.periods import make_period, period_code
from config.demo.books import Traits, keep_books

SEED = 2009
FIRST_YEAR, QUARTERS = 2020, 24
SUBSIDIARIES, PEERS, REGIONAL_COMPANIES = 25, 120, 2000

_HOLDING_INDUSTRIES = {
    "24.10": ("Steel", "Rolling Mill", "Alloys", "Pipe Works"),
    "25.11": ("Structures", "Forge", "Fasteners"),
    "28.92": ("Machinery", "Pumps", "Gear Works"),
    "07.10": ("Mining", "Ore"),
    "49.41": ("Haulage", "Freight"),
}
_REGIONAL_INDUSTRIES = _HOLDING_INDUSTRIES | {
    "01.11": ("Farms", "Grain"),
    "10.51": ("Dairy", "Foods", "Bakery"),
    "16.10": ("Timber", "Sawmill"),
    "20.15": ("Chemicals", "Fertilisers"),
    "22.21": ("Plastics", "Polymers"),
    "23.61": ("Concrete", "Brickworks"),
    "41.20": ("Builders", "Construction"),
    "46.90": ("Trading", "Supply"),
    "47.11": ("Stores", "Markets"),
}
_SYLLABLES = (
    ("Al", "Bel", "Dor", "El", "Gal", "Il", "Kel", "Lan", "Mor", "Nar", "Or", "Sev", "Tal", "Ver"),
    ("a", "e", "i", "o", "u", "ar", "en", "is", "ol", "um"),
    (
        "dan",
        "via",
        "ra",
        "mir",
        "ton",
        "sk",
        "na",
        "lis",
        "gor",
        "ta",
        "vik",
        "nov",
        "da",
        "ris",
        "m",
    ),
)


def holding_files() -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the subsidiaries' quarterly statements, and their peers' annual ones."""
    random = np.random.default_rng([SEED, 1])
    names = _names(random)
    own = _statements(random, "S", names[:SUBSIDIARIES], _HOLDING_INDUSTRIES, 6e6, 0.6, 0.6)
    peers = _statements(random, "P", names[-PEERS:], _HOLDING_INDUSTRIES, 6e6, 1.0, 0.5)
    return own, _annual(peers)


def regional_file() -> pd.DataFrame:
    random = np.random.default_rng([SEED, 2])
    names = _names(random)[:REGIONAL_COMPANIES]
    return _annual(_statements(random, "R", names, _REGIONAL_INDUSTRIES, 4e5, 1.1, 0.45))


def _names(random: np.random.Generator) -> list[str]:
    names: list[str] = random.permutation(sorted({*map("".join, product(*_SYLLABLES))})).tolist()
    return names


def _annual(statements: pd.DataFrame) -> pd.DataFrame:
    return statements[statements["period"].str.endswith("Q4")]


def _stress(random: np.random.Generator, count: int, troubled_share: float) -> Floats:
    """Return stress by quarter and company. It builds up, then fades if the history is long."""
    peak, reach = random.uniform(3, QUARTERS + 3, count), random.uniform(2, 6, count)
    depth = random.uniform(0.7, 1.3, count) * (random.random(count) < troubled_share)
    distance = np.abs(np.arange(QUARTERS)[:, np.newaxis] - peak) / reach
    stress: Floats = (depth * (1 - distance**2)).clip(0, 1)
    return stress


def _statements(
    random: np.random.Generator,
    prefix: str,
    names: list[str],
    trades: dict[str, tuple[str, ...]],
    revenue: float,
    spread: float,
    troubled_share: float,
) -> pd.DataFrame:
    count = len(names)
    shares = np.linspace(2, 1, len(trades))
    codes = random.choice(list(trades), count, p=shares / shares.sum()).tolist()
    companies = pd.DataFrame(
        {
            "company": [f"DEMO-{prefix}{n:0{len(str(count))}}" for n in range(1, count + 1)],
            "name": [f"{n} {random.choice(trades[c])}" for n, c in zip(names, codes, strict=True)],
            "industry": codes,
            "unit": "thousand",
        }
    )
    traits = Traits.draw(random, count, revenue, spread)
    books = keep_books(traits, _stress(random, count, troubled_share), random)
    first = make_period(FIRST_YEAR, 1)
    return pd.concat(
        companies.assign(period=period_code(first + quarter)).join(lines)
        for quarter, lines in enumerate(books)
    )
