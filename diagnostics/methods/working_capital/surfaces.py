"""The rating as a quadratic surface over π₁ and π₂: fitting it, and finding its top."""

from dataclasses import dataclass

import numpy as np

from companies.statements.frames import Flags, Floats

TERMS = ("", "π₁", "π₂", "π₁²", "π₂²", "π₁π₂")
_USE_FIRST, _USE_SECOND = [1, 3, 5], [2, 4, 5]


@dataclass(frozen=True)
class Surface:
    """A fitted surface: a coefficient and a t-value for each of `TERMS`, both 0 if dropped."""

    coefficients: list[float]
    t_values: list[float]
    correlation: float
    observations: int
    first_range: tuple[float, float]
    second_range: tuple[float, float]


@dataclass(frozen=True)
class Surfaces:
    """Many surfaces, a row for each. `ranges` has the lowest and highest π₁, then those of π₂."""

    coefficients: Floats
    t_values: Floats
    correlation: Floats
    observations: Floats
    ranges: Floats

    @classmethod
    def unknown(cls, count: int) -> "Surfaces":
        shapes = [(count, len(TERMS))] * 2 + [(count,)] * 2 + [(count, 4)]
        return cls(*(np.full(shape, np.nan) for shape in shapes))

    def put(self, rows: np.ndarray, other: "Surfaces | Surface") -> None:
        for name in ("coefficients", "t_values", "correlation", "observations"):
            getattr(self, name)[rows] = getattr(other, name)
        if isinstance(other, Surface):
            self.ranges[rows] = [*other.first_range, *other.second_range]
        else:
            self.ranges[rows] = other.ranges

    def __getitem__(self, row: int) -> Surface:
        low_1, high_1, low_2, high_2 = self.ranges[row].tolist()
        return Surface(
            self.coefficients[row].tolist(),
            self.t_values[row].tolist(),
            float(self.correlation[row]),
            int(self.observations[row]),
            (low_1, high_1),
            (low_2, high_2),
        )


def _terms(first: Floats, second: Floats) -> tuple[Floats, ...]:
    return np.ones_like(first), first, second, first**2, second**2, first * second


def height(coefficients: Floats, first: Floats, second: Floats) -> Floats:
    return np.asarray(sum(x * coefficients[..., k] for k, x in enumerate(_terms(first, second))))


def fit_surface(first: Floats, second: Floats, rating: Floats, significance: float) -> Surface:
    return fit_surfaces(first[None], second[None], rating[None], significance)[0]


def fit_surfaces(first: Floats, second: Floats, rating: Floats, significance: float) -> Surfaces:
    """Fit each row of samples by least squares, dropping the weakest term while insignificant.

    A NaN in `rating` pads a sample that is shorter than the others.
    """
    # SciPy takes longer to import than a small file takes to rate.
    from scipy.special import stdtr

    observed = ~np.isnan(rating)
    samples = np.where(observed[:, None], np.stack([*_terms(first, second), rating], axis=1), 0)
    n, totals = observed.sum(axis=1), samples[:, -1].sum(axis=1)
    # A rotation changes no sum of squares, and leaves seven rows of a sample of any size.
    reduced = np.asarray(np.linalg.qr(samples.transpose(0, 2, 1), mode="r"))
    x, y = reduced[..., :-1], reduced[..., -1]
    kept = np.ones((len(y), len(TERMS)), dtype=bool)
    betas, t_values, errors = np.zeros(kept.shape), np.zeros(kept.shape), np.zeros(len(y))
    pending = np.arange(len(y))
    while len(pending):
        terms = kept[pending]
        fit = _least_squares(x[pending] * terms[:, None, :], y[pending], n[pending], terms)
        betas[pending], t_values[pending], errors[pending], entangled = fit
        freedom = n[pending] - terms.sum(axis=1)
        p_values = 2 * stdtr(freedom[:, None], -np.abs(t_values[pending]))
        # Terms that the sample cannot tell apart go first, from the highest order down.
        weakness = np.where(entangled, 2 + np.arange(len(TERMS)), p_values)
        weakness = np.where(terms, weakness, -1)[:, 1:]
        dropping = weakness.max(axis=1) >= significance
        pending = pending[dropping]
        kept[pending, 1 + weakness[dropping].argmax(axis=1)] = False

    variation = np.nansum((rating - (totals / n)[:, None]) ** 2, axis=1)
    has_slope = kept[:, 1:].any(axis=1) & (variation > 0)
    explained = np.where(has_slope, 1 - errors / np.where(has_slope, variation, 1), 0)
    shares = (np.where(observed, share, np.nan) for share in (first, second))
    ranges = np.column_stack([end(s, axis=1) for s in shares for end in (np.nanmin, np.nanmax)])
    return Surfaces(betas, t_values, np.sqrt(explained.clip(0)), n.astype(float), ranges)


def _least_squares(x: Floats, y: Floats, n: np.ndarray, terms: Flags) -> tuple[np.ndarray, ...]:
    u, s, vt = np.linalg.svd(x, full_matrices=False)
    independent = s > 1e-10 * s[:, :1]
    scaled = vt * np.where(independent, 1 / np.where(independent, s, 1), 0)[..., None]
    betas = np.einsum("bkt,bk->bt", scaled, np.einsum("bnk,bn->bk", u, y)) * terms
    errors = ((y - np.einsum("bnt,bt->bn", x, betas)) ** 2).sum(axis=1)
    rank = independent.sum(axis=1)
    # The floor keeps rounding noise from looking significant where the fit is exact.
    variance = np.maximum(errors, 1e-18 * (y**2).sum(axis=1) + 1e-300) / (n - rank)
    standard_errors = np.sqrt((scaled**2).sum(axis=1) * variance[:, None])
    t_values = betas / np.where(terms & (standard_errors > 0), standard_errors, 1)
    entangled = terms & ((vt**2 * independent[..., None]).sum(axis=1) < 1 - 1e-8)
    return betas, t_values, errors, entangled


def optimum(coefficients: Floats, first: Floats, second: Floats, step: float) -> tuple[Floats, ...]:
    """Find each surface's exact top within ±`step` of π₁ and π₂: a corner, an edge or inside."""
    _intercept, b1, b2, b11, b22, b12 = coefficients.T
    low_1, high_1 = _reach(first, step, coefficients[:, _USE_FIRST])
    low_2, high_2 = _reach(second, step, coefficients[:, _USE_SECOND])
    high_1 = np.minimum(high_1, np.nextafter(1, 0))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        determinant = 4 * b11 * b22 - b12**2
        candidates = [
            (first, second),
            *((x, y) for x in (low_1, high_1) for y in (low_2, high_2)),
            *((x, -(b2 + b12 * x) / (2 * b22)) for x in (low_1, high_1)),
            *((-(b1 + b12 * y) / (2 * b11), y) for y in (low_2, high_2)),
            ((b12 * b2 - 2 * b22 * b1) / determinant, (b12 * b1 - 2 * b11 * b2) / determinant),
        ]
    xs = np.clip(np.nan_to_num([x for x, _y in candidates]), low_1, high_1)
    ys = np.clip(np.nan_to_num([y for _x, y in candidates]), low_2, high_2)
    best = height(coefficients, xs, ys).argmax(axis=0), np.arange(len(first))
    return xs[best], ys[best]


def _reach(share: Floats, step: float, its_coefficients: Floats) -> tuple[Floats, Floats]:
    """Return the range that a share may move in. One that is not in the equation stays put."""
    room = np.where((its_coefficients != 0).any(axis=1), step, 0) * np.abs(share)
    return share - room, share + room
