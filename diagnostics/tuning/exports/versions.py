"""Export tables of the methodology's history, a proposal's effect, and a benchmark."""

from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Column,
    Figure,
    Table,
    Tables,
    joined,
    moment,
    number,
    ratio,
    text,
    whole,
)
from companies.filings.exports.companies import company_columns
from companies.filings.models import Company
from diagnostics import labels
from diagnostics.methodology.models import MethodologyVersion
from diagnostics.methods.impact import Moved
from diagnostics.methods.indicators.catalogue import build_catalogue
from diagnostics.methods.settings.benchmarks import Benchmark
from diagnostics.sections.columns import kind_of
from diagnostics.tuning.description import Change


class _Changed(NamedTuple):
    version: MethodologyVersion
    change: Change


class _Affected(NamedTuple):
    company: Company
    moved: Moved


def history_table(versions: Iterable[tuple[MethodologyVersion, list[Change]]]) -> Table:
    """Build the table with a row for each setting that a version changed."""
    nothing = [Change("", "", "", "")]
    rows = [_Changed(version, c) for version, changes in versions for c in changes or nothing]
    columns = [
        whole(_("Version"), "version.number"),
        moment(_("Date"), "version.created_at"),
        text(_("Author"), lambda row: row.version.author or _("the defaults")),
        text(_("Remark"), "version.note"),
        whole(_("Restores version"), "version.restores"),
        text(_("Setting"), lambda row: joined(row.change.section, row.change.setting, by=" · ")),
        text(_("Before"), "change.before"),
        text(_("After"), "change.after"),
    ]
    return Table(_("Methodology"), rows, columns, [_("History")])


def affected_table(examples: list[tuple[Company, Moved]]) -> Table:
    def side(index: int, when: str) -> list[Column]:
        return [
            text(
                joined(_("Crisis status"), when),
                lambda row: labels.STATUSES[row.moved.status[index]],
            ),
            whole(
                joined(_("Risk score's grade"), when),
                lambda row: row.moved.risk_grade[index] or None,
            ),
            whole(joined(_("Risk class"), when), lambda row: row.moved.risk_class[index] or None),
        ]

    pairs = zip(side(0, _("Before")), side(1, _("After")), strict=True)
    columns = [*company_columns("company."), *(column for pair in pairs for column in pair)]
    return Table(_("Some of those affected"), map(_Affected._make, examples), columns)


def benchmark_tables(benchmark: Benchmark) -> Tables:
    fit, norms = benchmark.parameters.peers, benchmark.parameters.norms
    catalogue, about = build_catalogue(benchmark.indicators), [_(benchmark.name)]

    def figure(key: str, values: dict[str, float]) -> Figure:
        return Figure(values.get(key), kind_of(catalogue[key]))

    def block_table(name: str) -> Table:
        assert fit
        block = fit.blocks[name]
        rows: list[tuple[Any, ...]] = [
            (
                _(catalogue[key].title),
                block.coefficients[n] if block.coefficients else None,
                figure(key, fit.medians),
                figure(key, fit.caps),
            )
            for n, key in enumerate(block.indicators)
        ]
        if block.intercept is not None:
            rows.append((_("Intercept"), block.intercept, None, None))
        columns = [
            text(_("Indicator"), 0),
            number(_("Coefficient"), 1),
            ratio(_("Median"), 2),
            ratio(_("Cap"), 3),
        ]
        return Table(str(labels.BLOCKS[name]), rows, columns, about)

    def norms_table() -> Table | None:
        if norms is None:
            return None
        rows = [(_(catalogue[key].title), figure(key, norms.values)) for key in norms.values]
        return Table(_("Norms"), rows, [text(_("Indicator"), 0), ratio(_("Norm"), 1)], about)

    blocks = {name: partial(block_table, name) for name in (fit.blocks if fit else ())}
    return {**blocks, "norms": norms_table}
