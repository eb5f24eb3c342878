"""Programmes decided on figures that a test gives directly."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd

from diagnostics.methods.programmes.candidates import Candidates
from diagnostics.methods.programmes.decision import decide
from diagnostics.methods.programmes.record import Record
from diagnostics.methods.programmes.review import Review
from diagnostics.methods.programmes.subjects import Subject
from diagnostics.methods.programmes.terms import Criterion, Override, Terms


def override(company, selected):
    return Override(company, selected, "A reason", "tests", datetime(2025, 1, 1, tzinfo=UTC))


def review(values, industries="24", requested=np.nan, overrides=(), **terms):
    """The companies are A, B, C… or numbered. Each figure is a criterion of weight 1 by default."""
    values = pd.DataFrame(values)
    values = values.astype({k: float for k in values if values[k].dtype != "str"})
    count = len(values)
    names = [chr(65 + n) if count <= 26 else f"{n:05}" for n in range(count)]
    firms = pd.DataFrame({"company": names, "industry": industries, "requested": requested})
    firms = firms.assign(name="", region="", doubts="", bar="", group="2-" + firms["industry"])
    firms = firms.assign(company_id=range(1, count + 1), filing_id=1).astype({"requested": float})
    defaults = {"criteria": tuple(Criterion(key, 1.0) for key in values)}
    defaults |= {} if "budget" in terms else {"places": 2}
    terms = Terms("Test", "2024Q4", **(defaults | terms))
    candidates, subjects = Candidates(firms, values), {key: Subject(key) for key in values}
    decision = decide(terms, candidates, overrides)
    return Review(Record(terms, subjects, 1, 0.7, False, tuple(overrides), candidates, decision))


def column(found, name):
    """By company, in ranking order."""
    return dict(zip(found.table["company"], found.table[name], strict=True))


def order(found):
    return "".join(found.ranked["company"])


def winners(found):
    return "".join(sorted(found.selected["company"]))
