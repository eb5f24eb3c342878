"""Ranks 50,000 candidates with 1,000 simulation runs, against NumPy's sort of 1,000 score vectors.

Run it as `python -m benchmarks.programme [--candidates N]`. The figures are invented.
"""

import argparse
import resource
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from diagnostics.methods.programmes.candidates import Candidates
from diagnostics.methods.programmes.decision import decide
from diagnostics.methods.programmes.presets import TEMPLATES
from diagnostics.methods.programmes.scoring import shortfalls
from diagnostics.methods.programmes.stability import varied_weights
from diagnostics.methods.programmes.terms import OTHER_INDUSTRIES, Terms

REPEATS = 5


def invent(count: int, keys: list[str]) -> Candidates:
    """Heavy tails, one figure in fifty unknown, and 80 industries of very unequal size."""
    random = np.random.default_rng(7)
    values = random.standard_t(3, (count, len(keys)))
    values[random.random(values.shape) < 0.02] = np.nan
    firms = {
        "company": [f"{number:010}" for number in range(count)],
        "group": [f"2-{number % 80 + 10}" for number in random.zipf(1.3, count)],
        "requested": random.lognormal(14, 1, count).round(2),
        "bar": "",
    }
    return Candidates(pd.DataFrame(firms), pd.DataFrame(values, columns=keys))


def seconds(work: Callable[..., object], *arguments: object) -> float:
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def sorting(terms: Terms, candidates: Candidates) -> float:
    """Only the sorts are timed, and not the making of the vectors."""
    squares = shortfalls(decide(terms, candidates).scaled.to_numpy())
    vectors = (np.sqrt(squares @ weights) for weights in varied_weights(terms.shares, terms.seed))
    return sum(seconds(np.sort, scores) for scores in vectors)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--candidates", type=int, default=50_000)
    count = parser.parse_args().candidates
    template = TEMPLATES["strongest"]
    places = Terms(
        "Benchmark", "2024Q4", template.criteria, scaling=template.scaling, places=count // 50
    )
    budget = replace(
        places, places=None, budget=4e4 * count, quotas={OTHER_INDUSTRIES: 2e3 * count}
    )
    candidates = invent(count, places.keys)
    for name, terms in {"places": places, "a budget with quotas": budget}.items():
        runs = [
            (seconds(decide, terms, candidates), sorting(terms, candidates)) for _ in range(REPEATS)
        ]
        ranked, sorts = np.min(runs, axis=0)
        print(f"{name}: {ranked:.2f} s, the sorts {sorts:.2f} s, ratio {ranked / sorts:.2f}")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
