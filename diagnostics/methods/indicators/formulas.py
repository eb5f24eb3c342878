"""Formulas as trees, so that one definition is both computed and shown."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from companies.statements.frames import Floats, net
from companies.statements.lines import NAMED_LINES
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators.bases import Basis


class Vocabulary(Protocol):
    """The names of a formula's parts in some language."""

    def item(self, item: str) -> str: ...
    def translate(self, message: str) -> str: ...
    def number(self, value: float) -> str: ...
    def average(self, text: str) -> str: ...
    def first_known(self, first: str, second: str) -> str: ...


def divide(numerator: Floats, denominator: Floats) -> Floats:
    """Divide, giving ±inf over zero, and NaN for 0/0 or a negative denominator."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(denominator < 0, np.nan, numerator / np.abs(denominator)) + 0.0


class Formula(ABC):
    """A node of a formula's tree. `flow` names the item whose window averages are taken over."""

    @abstractmethod
    def values(self, basis: Basis, flow: str) -> Floats: ...

    @abstractmethod
    def text(self, words: Vocabulary) -> str: ...

    def parts(self) -> tuple["Formula", ...]:
        return ()

    def walk(self) -> Iterator["Formula"]:
        yield self
        for part in self.parts():
            yield from part.walk()

    def leading_flow(self) -> str:
        items = (node.name for node in self.walk() if isinstance(node, Item))
        return next((item for item in items if NAMED_LINES[item].is_flow), "revenue")

    def evaluate(self, basis: Basis) -> Floats:
        with np.errstate(invalid="ignore", over="ignore"):
            return self.values(basis, self.leading_flow())

    def __add__(self, other: "Formula") -> "Sum":
        return Sum((*_terms(self), (1, other)))

    def __sub__(self, other: "Formula") -> "Sum":
        return Sum((*_terms(self), (-1, other)))

    def __rmul__(self, factor: float) -> "Product":
        return Product(Number(factor), self)

    def __truediv__(self, other: "Formula") -> "Ratio":
        return Ratio(self, other)


@dataclass(frozen=True)
class Number(Formula):
    value: float

    def values(self, basis: Basis, flow: str) -> Floats:
        return np.full(len(basis.timeline), float(self.value))

    def text(self, words: Vocabulary) -> str:
        return words.number(self.value)


@dataclass(frozen=True)
class Item(Formula):
    name: str

    def values(self, basis: Basis, flow: str) -> Floats:
        return basis.amount(self.name)

    def text(self, words: Vocabulary) -> str:
        return words.item(self.name)


@dataclass(frozen=True)
class Imported(Formula):
    """A placeholder for the formula of an indicator that only a file can give."""

    def values(self, basis: Basis, flow: str) -> Floats:
        return np.full(len(basis.timeline), np.nan)

    def text(self, words: Vocabulary) -> str:
        return words.translate(_("Imported from a file"))


@dataclass(frozen=True)
class Wrapper(Formula):
    inner: Formula

    def parts(self) -> tuple[Formula, ...]:
        return (self.inner,)

    def values(self, basis: Basis, flow: str) -> Floats:
        return self.inner.values(basis, flow)

    def text(self, words: Vocabulary) -> str:
        return self.inner.text(words)


@dataclass(frozen=True)
class Named(Wrapper):
    title: str

    def text(self, words: Vocabulary) -> str:
        return words.translate(self.title)


class Average(Wrapper):
    def values(self, basis: Basis, flow: str) -> Floats:
        return basis.average(self.inner.evaluate, flow)

    def text(self, words: Vocabulary) -> str:
        return words.average(self.inner.text(words))


class ZeroIfUnknown(Wrapper):
    def values(self, basis: Basis, flow: str) -> Floats:
        values = self.inner.values(basis, flow)
        return np.where(np.isnan(values), 0.0, values)


@dataclass(frozen=True)
class NeedsEquity(Wrapper):
    """A ratio that is `otherwise`, the bad end of its scale, where `equity` is not positive."""

    equity: Formula
    otherwise: float

    def values(self, basis: Basis, flow: str) -> Floats:
        wiped_out = self.equity.values(basis, flow) <= 0
        return np.where(wiped_out, self.otherwise, self.inner.values(basis, flow))


@dataclass(frozen=True)
class Sum(Formula):
    terms: tuple[tuple[int, Formula], ...]

    def parts(self) -> tuple[Formula, ...]:
        return tuple(term for _sign, term in self.terms)

    def values(self, basis: Basis, flow: str) -> Floats:
        return net(*(sign * term.values(basis, flow) for sign, term in self.terms))

    def text(self, words: Vocabulary) -> str:
        signed = (
            f"{'+' if sign > 0 else '−'} {_enclosed(term, words, Sum)}" for sign, term in self.terms
        )
        return " ".join(signed).removeprefix("+ ")


@dataclass(frozen=True)
class Pair(Formula):
    left: Formula
    right: Formula

    def parts(self) -> tuple[Formula, ...]:
        return (self.left, self.right)


class Product(Pair):
    def values(self, basis: Basis, flow: str) -> Floats:
        return self.left.values(basis, flow) * self.right.values(basis, flow)

    def text(self, words: Vocabulary) -> str:
        return f"{_enclosed(self.left, words, Sum)} × {_enclosed(self.right, words, Sum)}"


class Ratio(Pair):
    def values(self, basis: Basis, flow: str) -> Floats:
        return divide(self.left.values(basis, flow), self.right.values(basis, flow))

    def text(self, words: Vocabulary) -> str:
        return f"{_enclosed(self.left, words, Sum)} / {_enclosed(self.right, words, Sum, Pair)}"


class FirstKnown(Pair):
    def values(self, basis: Basis, flow: str) -> Floats:
        first = self.left.values(basis, flow)
        return np.where(np.isnan(first), self.right.values(basis, flow), first)

    def text(self, words: Vocabulary) -> str:
        return words.first_known(self.left.text(words), self.right.text(words))


def _terms(formula: Formula) -> tuple[tuple[int, Formula], ...]:
    return formula.terms if isinstance(formula, Sum) else ((1, formula),)


def _enclosed(formula: Formula, words: Vocabulary, *kinds: type) -> str:
    return f"({formula.text(words)})" if isinstance(formula, kinds) else formula.text(words)
