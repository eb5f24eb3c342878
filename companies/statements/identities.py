"""The accounting identities: how each total follows from other lines."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from companies.statements.frames import Flags, Floats, Statements, net
from companies.statements.lines import LINES
from companies.statements.notices import Level, Notice
from companies.statements.notices import gettext_noop as _

# Each line is rounded to a thousand on its own, so honest totals are off by a few.
TOLERANCE = 4.0

Amounts = dict[str, Floats]


@dataclass(frozen=True)
class Identity:
    """An identity: `total` is the sum of `terms`. An unknown term in `optional` counts as 0."""

    total: str
    terms: tuple[tuple[int, str], ...]
    optional: frozenset[str]

    @classmethod
    def parse(cls, text: str) -> "Identity":
        """Parse text such as "2300 = 2200 2310? -2330", where "?" marks an optional term."""
        total, _equals, *terms = text.split()
        return cls(
            total,
            tuple((-1 if term[0] == "-" else 1, term.strip("-?")) for term in terms),
            frozenset(term.strip("-?") for term in terms if term.endswith("?")),
        )

    def computed(self, amounts: Amounts) -> Floats:
        return net(
            *(
                sign * (np.nan_to_num(amounts[code]) if code in self.optional else amounts[code])
                for sign, code in self.terms
            )
        )

    def has_filled_term(self, amounts: Amounts) -> Flags:
        filled: Flags = np.any([np.abs(amounts[code]) > 0 for _sign, code in self.terms], axis=0)
        return filled

    def right_side(self) -> str:
        signed = " ".join(f"{'+' if sign > 0 else '−'} {code}" for sign, code in self.terms)
        return signed.removeprefix("+ ")


def identities(*texts: str) -> list[Identity]:
    return [Identity.parse(text) for text in texts]


SECTIONS = identities(
    "1100 = 1105? 1110 1120? 1130 1140 1150 1160 1170 1180 1190",
    "1200 = 1210 1215? 1220 1230 1240 1250 1260",
    "1300 = 1310 -1320 1340 1350 1360 1370",
    "1400 = 1410 1420 1430 1450",
    "1500 = 1510 1520 1530 1540 1550",
)
SIMPLIFIED_SECTIONS = identities(
    "1100 = 1105? 1110? 1120? 1130? 1140? 1150 1160? 1170 1180? 1190?",
    "1200 = 1210 1215? 1220? 1230 1240? 1250 1260?",
    "1400 = 1410 1420? 1430? 1450",
    "1500 = 1510 1520 1530? 1540? 1550",
)
RESULTS = identities(
    "2100 = 2110 -2120",
    "2200 = 2100 -2210 -2220",
    "2300 = 2200 2310? 2320? -2330 2340 -2350",
    "4100 = 4110 -4120",
)
CASH_SECTIONS = identities("4110 = 4111 4112 4113 4114? 4119", "4120 = 4121 4122 4123 4124 4129")
BALANCE = identities("1600 = 1700", "1600 = 1100 1200", "1600 = 1300 1400 1500")
BALANCE_REARRANGED = identities(
    "1100 = 1600 -1200",
    "1200 = 1600 -1100",
    "1300 = 1600 -1400 -1500",
    "1400 = 1600 -1300 -1500",
    "1500 = 1600 -1300 -1400",
)
_NET_PROFIT, _INVESTING_PAYMENTS = identities(
    "2400 = 2300 -2410", "4220 = 4221 4222 4223 4224 4229"
)
# The simplified form has no sections. Its lines may take the code of their largest part.
_WITHOUT_SECTIONS = identities(
    "1600 = 1105? 1110? 1120? 1130? 1140? 1150 1160? 1170 1180? 1190? "
    "1210 1215? 1220? 1230 1240? 1250 1260?",
    "1700 = 1300 1410 1420? 1430? 1450 1510 1520 1530? 1540? 1550",
    "2400 = 2110 -2120 -2330 2340 -2350 -2410",
)
_CHECKED = [*SECTIONS, *BALANCE, *RESULTS]


def _disagreements(statements: Statements) -> Iterator[tuple[Identity, Flags, Floats]]:
    for identity in _CHECKED:
        amounts = {code: statements.line(code) for _sign, code in identity.terms}
        computed = identity.computed(amounts)
        differs = np.abs(statements.line(identity.total) - computed) > TOLERANCE
        # A section given as a total alone has nothing to disagree with.
        yield identity, differs & identity.has_filled_term(amounts), computed
    # Sources disagree on the sign of tax, so net profit is doubted only where it is left at zero.
    after_tax = np.abs(statements.line("2300")) - np.abs(np.nan_to_num(statements.line("2410")))
    left_out = (statements.line("2400") == 0) & (np.abs(after_tax) > TOLERANCE)
    yield _NET_PROFIT, left_out, np.copysign(after_tax, statements.line("2300"))


def has_mismatch(statements: Statements) -> Flags:
    found: Flags = np.any(
        [differs for _identity, differs, _sum in _disagreements(statements)], axis=0
    )
    return found


def mismatches(statements: Statements) -> Iterator[Notice]:
    """Yield a warning for each total that differs from its lines by more than rounding."""
    for identity, differs, computed in _disagreements(statements):
        for position in np.flatnonzero(differs).tolist():
            yield statements.notice(
                position,
                Level.WARNING,
                "total_mismatch",
                _("Line %(line)s is %(filed)s, but %(terms)s gives %(computed)s."),
                line=identity.total,
                filed=float(statements.line(identity.total)[position]),
                terms=identity.right_side(),
                computed=float(computed[position]),
            )


def omitted_zero_lines(cells: Mapping[str, float | None]) -> Iterator[str]:
    """Yield the lines that a printout omits and that are zero: its totals add up without them."""

    def amount(code: str) -> float:
        value = cells.get(code) or 0
        return abs(value) if LINES[code].is_outlay or code == "2410" else value

    has_sections = any(code in cells for code in ("1100", "1200", "1400", "1500", "2100", "2200"))
    simplified = () if has_sections else _WITHOUT_SECTIONS
    for identity in (*SECTIONS, *CASH_SECTIONS, *RESULTS, _INVESTING_PAYMENTS, *simplified):
        listed = sum(sign * amount(code) for sign, code in identity.terms)
        if identity.total in cells and abs(amount(identity.total) - listed) <= TOLERANCE:
            omitted = {code for _sign, code in identity.terms if code not in cells}
            yield from sorted(omitted - identity.optional if identity in simplified else omitted)
