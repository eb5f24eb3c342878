"""An invented region: companies × years × 100 lines, as a wide CSV table."""

from argparse import ArgumentParser
from pathlib import Path

import numpy as np
import pandas as pd
from stdnum.ru import inn

from benchmarks.books import Books
from companies.statements.frames import Floats
from companies.statements.industries import DIVISIONS, SECOND_EDITION
from companies.statements.lines import LINES

COMPANIES, YEARS, LAST_YEAR = 50_000, 4, 2024
# Wholesale, property, building, retail and so on, from the largest. The others follow.
_LARGEST = ("46", "68", "41", "47", "43", "49", "45", "71", "52", "62", "01", "10", "56", "69")
# The n-th division's share is 1 / n to this power, which puts 23% of all in the first.
_SKEW = 1.1
_MISTYPED_TOTALS, _CHANGES_OF_DIVISION = 0.01, 0.01
_SYLLABLES = "агро вест гео дор инт ком лес мет нов орг пром рем сиб строй тех торг урал эко"


def region(companies: int = COMPANIES, years: int = YEARS, seed: int = 1) -> pd.DataFrame:
    """A row for each company and year. The same arguments always give the same table."""
    random = np.random.default_rng(seed)
    health = _health(random, companies, years)
    growth = random.normal(0.06 + 0.06 * health, 0.2)
    revenue = np.exp(random.normal(11.5, 1.8, (companies, 1)) + growth.cumsum(axis=1))
    lines = Books(random, revenue, health).lines
    lines["1200"] = lines["1200"] + 100 * (random.random(health.shape) < _MISTYPED_TOTALS)
    described = {
        "inn": np.repeat(_identifiers(random, companies), years),
        "name": np.repeat(_names(random, companies), years),
        "okved": _industries(random, companies, years).ravel(),
        "year": np.tile(np.arange(LAST_YEAR - years, LAST_YEAR) + 1, companies),
    }
    amounts = {
        f"line_{code}" if code.isdigit() else code: lines[code].ravel().astype(np.int64)
        for code in LINES
        if code in lines
    }
    # As in a register, the years come one after another.
    return pd.DataFrame(described | amounts).sort_values("year", kind="stable", ignore_index=True)


def _health(random: np.random.Generator, companies: int, years: int) -> Floats:
    """Standard normal in each year, and much like the year before."""
    health = random.normal(size=(companies, years))
    for year in range(1, years):
        health[:, year] = 0.8 * health[:, year - 1] + 0.6 * health[:, year]
    return health


def _identifiers(random: np.random.Generator, companies: int) -> list[str]:
    """No region has the code 00, so none of these is a real company's."""
    bodies = (f"00{number:07}" for number in random.choice(10**7, companies, replace=False))
    return [body + inn.calc_company_check_digit(body) for body in bodies]


def _names(random: np.random.Generator, companies: int) -> list[str]:
    forms = random.choice(
        ["Общество с ограниченной ответственностью", "ООО", "Акционерное общество"],
        companies,
        p=[0.7, 0.2, 0.1],
    )
    words = ("".join(each).title() for each in random.choice(_SYLLABLES.split(), (companies, 4)))
    return [f'{form} "{word}"' for form, word in zip(forms, words, strict=True)]


def _industries(random: np.random.Generator, companies: int, years: int) -> np.ndarray:
    others = [d for edition, d in DIVISIONS if edition == SECOND_EDITION and d not in _LARGEST]
    divisions = [*_LARGEST, *others]
    shares = np.arange(1, len(divisions) + 1) ** -_SKEW

    def codes() -> np.ndarray:
        chosen = random.choice(divisions, companies, p=shares / shares.sum())
        return np.char.add(np.char.add(chosen, "."), random.integers(10, 40, companies).astype(str))

    columns = [codes()]
    for _year in range(1, years):
        moves = random.random(companies) < _CHANGES_OF_DIVISION
        columns.append(np.where(moves, codes(), columns[-1]))
    return np.column_stack(columns)


def as_csv(table: pd.DataFrame) -> bytes:
    return table.to_csv(index=False).encode()


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--companies", type=int, default=COMPANIES)
    parser.add_argument("--years", type=int, default=YEARS)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    given.output.write_bytes(as_csv(region(given.companies, given.years, given.seed)))


if __name__ == "__main__":
    main()
