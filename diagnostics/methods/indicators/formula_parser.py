"""Parses an organisation's own formulas: only numbers, known names, + − × /, brackets and avg()."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from companies.statements.lines import NAMED_LINES
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators.built_in import Indicator, Reference
from diagnostics.methods.indicators.formulas import Average, Formula, Item, Number, Product, Sum
from diagnostics.methods.mistakes import MistakeError

MAX_LENGTH, MAX_DEPTH = 300, 12
_TOKEN = re.compile(r"(?P<number>[0-9]+(?:[.,][0-9]+)?(?![\w.]))|(?P<name>\w[\w.]*)|(?P<sign>\S)")
_SIGNS = {"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/"}


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    span: tuple[int, int]


def parse_formula(text: str, indicators: Mapping[str, Indicator]) -> Formula:
    """Parse a formula, or raise `MistakeError` with the span of the text that is wrong."""
    if len(text) > MAX_LENGTH:
        template = _("A formula may have at most %(limit)s characters.")
        raise MistakeError(template, (MAX_LENGTH, len(text)), limit=MAX_LENGTH)
    return _Parser(text, indicators).whole()


class _Parser:
    def __init__(self, text: str, indicators: Mapping[str, Indicator]) -> None:
        found = _TOKEN.finditer(text)
        self.tokens = [_Token(m.lastgroup or "", _SIGNS.get(m[0], m[0]), m.span()) for m in found]
        self.tokens.append(_Token("end", "", (len(text), len(text) + 1)))
        self.indicators = indicators

    def whole(self) -> Formula:
        formula = self._sum(0)
        rest = self.tokens[0]
        if rest.text == ")":
            raise MistakeError(_("This bracket closes nothing."), rest.span)
        if rest.kind != "end":
            raise self._no_operator(rest)
        return formula

    def _take(self, *signs: str) -> str:
        return self.tokens.pop(0).text if self.tokens[0].text in signs else ""

    def _sum(self, depth: int) -> Formula:
        terms = [(1, self._product(depth))]
        while sign := self._take("+", "-"):
            terms.append((1 if sign == "+" else -1, self._product(depth)))
        return Sum(tuple(terms)) if len(terms) > 1 else terms[0][1]

    def _product(self, depth: int) -> Formula:
        formula = self._operand(depth)
        while sign := self._take("*", "/"):
            other = self._operand(depth)
            formula = Product(formula, other) if sign == "*" else formula / other
        return formula

    def _operand(self, depth: int) -> Formula:
        token = self.tokens.pop(0)
        if depth > MAX_DEPTH:
            raise MistakeError(_("Nest at most %(limit)s levels."), token.span, limit=MAX_DEPTH)
        if token.text == "-":
            return Sum(((-1, self._operand(depth + 1)),))
        if token.text == "(":
            return self._bracketed(token, depth)
        if token.kind == "number":
            return self._number(token)
        if token.text.lower() == "avg" and self.tokens[0].text == "(":
            return self._average(token, self._bracketed(self.tokens.pop(0), depth))
        if token.kind == "name":
            return self._named(token)
        raise MistakeError(_("A number, a name or a bracket is expected here."), token.span)

    def _bracketed(self, opening: _Token, depth: int) -> Formula:
        inner = self._sum(depth + 1)
        if self._take(")"):
            return inner
        if self.tokens[0].kind == "end":
            raise MistakeError(_("This bracket is not closed."), opening.span)
        raise self._no_operator(self.tokens[0])

    def _no_operator(self, token: _Token) -> MistakeError:
        return MistakeError(_("One of + − * / is expected here."), token.span)

    def _number(self, token: _Token) -> Formula:
        if token.text in (line.number for line in NAMED_LINES.values()):
            template = _("Write line_%(code)s for the line, or %(code)s.0 for the number.")
            raise MistakeError(template, token.span, code=token.text)
        if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", token.text):
            raise MistakeError(
                _("Use a point for a fraction, and nothing for thousands."), token.span
            )
        return Number(float(token.text.replace(",", ".")))

    def _average(self, token: _Token, inner: Formula) -> Formula:
        for part in inner.walk():
            is_flow = isinstance(part, Item) and NAMED_LINES[part.name].is_flow
            if is_flow or isinstance(part, Average | Reference):
                raise MistakeError(_("avg() takes balance sheet items only."), token.span)
        return Average(inner)

    def _named(self, token: _Token) -> Formula:
        name = token.text.lower()
        if name in NAMED_LINES:
            return Item(name)
        if name in self.indicators:
            return Reference(self.indicators[name])
        for similar in get_close_matches(name, [*NAMED_LINES, *self.indicators], 1, 0.75):
            template = _("“%(name)s” is not known. Is it “%(similar)s”?")
            raise MistakeError(template, token.span, name=token.text, similar=similar)
        raise MistakeError(_("“%(name)s” is not known."), token.span, name=token.text)
