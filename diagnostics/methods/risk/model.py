"""The score's parameters, and the evidence that comes with them."""

import json
from dataclasses import asdict, dataclass
from functools import cache
from importlib.resources import files

import msgspec
import numpy as np

from companies.statements.frames import Floats
from diagnostics.methods.roc import Estimate

FORMAT_VERSION = 1
MAX_SCORE = 100
# Points are whole tenths, so that the figures on a page add up to the score that was graded.
POINT_DECIMALS = 1
GRADES = (1, 2, 3, 4, 5)
WARNING_GRADE = 4


@dataclass(frozen=True)
class Shape:
    """A factor's `points` at each of its `knots`: straight between them, and flat beyond.

    `typical` is the mean of its points over the training data.
    """

    factor: str
    knots: tuple[float, ...]
    points: tuple[float, ...]
    typical: float

    @property
    def max_points(self) -> float:
        return self.points[0]

    def at(self, values: Floats) -> Floats:
        return np.interp(values, self.knots, self.points)


@dataclass(frozen=True)
class GradeRecord:
    grade: int
    cases: int
    events: int


@dataclass(frozen=True)
class Evidence:
    """A score's performance on filings from `first_period` to `last_period`, written as 2024Q4."""

    cases: int
    companies: int
    events: int
    first_period: str
    last_period: str
    horizon_months: int
    auc: Estimate | None
    grades: tuple[GradeRecord, ...]


@dataclass(frozen=True)
class RiskModel:
    """A score's parameters.

    Grades 2 to 5 start at `grade_bounds`; `evidence` is cross-validated.
    """

    shapes: tuple[Shape, ...]
    no_equity_points: float
    grade_bounds: tuple[float, float, float, float]
    evidence: Evidence | None = None

    def span_of(self, grade: int) -> tuple[float, float]:
        """Return the lowest and the highest score of a grade."""
        ends = [round(bound - 10**-POINT_DECIMALS, POINT_DECIMALS) for bound in self.grade_bounds]
        return (0, *self.grade_bounds)[grade - 1], (*ends, MAX_SCORE)[grade - 1]


@dataclass(frozen=True)
class _Document:
    format_version: int
    risk: RiskModel


def dump_model(model: RiskModel) -> bytes:
    document = asdict(_Document(FORMAT_VERSION, model))
    return json.dumps(document, indent=2, allow_nan=False).encode() + b"\n"


@cache
def default_model() -> RiskModel:
    content = files("diagnostics.methods.risk").joinpath("default.json").read_bytes()
    document = msgspec.json.decode(content, type=_Document)
    if document.format_version != FORMAT_VERSION:
        raise ValueError(f"default.json has format version {document.format_version}")
    return document.risk
