"""Validates a methodology or a benchmark. Each check raises `MistakeError`."""

import re
from collections.abc import Collection

from companies.readers.headers import meaning_of
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators.built_in import INDICATORS
from diagnostics.methods.indicators.catalogue import OwnIndicator, build_catalogue, operands
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError, require, require_distinct, require_known
from diagnostics.methods.peer_rating.fit import BLOCKS, OVERALL, PeerFit
from diagnostics.methods.peers.groups import GROUPING_DIGITS, MAX_GROUP_NAME, Grouping
from diagnostics.methods.registry import METHODS
from diagnostics.methods.results import RESULTS
from diagnostics.methods.risk.factors import NO_EQUITY
from diagnostics.methods.settings.benchmarks import Benchmark
from diagnostics.methods.settings.numbers import SETTINGS
from diagnostics.methods.working_capital.surfaces import TERMS

MAX_OWN_INDICATORS, MAX_TITLE = 25, 100
_KEY = re.compile(r"[a-z][a-z0-9_]{1,39}")
_TAKEN_KEYS = {
    *("group", "stands_in", "monitored", "is_latest", "alert", "avg", "filing", "data_doubts"),
    *("filing_id", "company_id", "filing_period", "group_id", "in_fit", NO_EQUITY.key),
    *("methodology_version", "organisation_id", "comparative_of", "correction", "position"),
    *("file", "sheet", "row", "edition", "simplified", "derived", "id"),
    *RESULTS,
    *(key for method in METHODS for key in method.formulas),
    *(measure.key for method in METHODS for measure in method.measures),
    *(outcome.name for method in METHODS for outcome in method.watched),
}


def check_key(key: str) -> None:
    require(_KEY.fullmatch(key), _("A key is 2 to 40 small Latin letters, digits and underscores."))
    taken = key in _TAKEN_KEYS or meaning_of(key, frozenset(INDICATORS))
    require(not taken, _("The key “%(key)s” already means something else."), key=key)


def _check_own(own: Collection[OwnIndicator]) -> None:
    limit = MAX_OWN_INDICATORS
    require(len(own) <= limit, _("There may be at most %(limit)s own indicators."), limit=limit)
    # Headers are matched without their underscores.
    require_distinct(each.key.replace("_", "") for each in own)
    for each in own:
        check_key(each.key)
        _check_name(each.title, MAX_TITLE)
        try:
            each.compiled(operands(own))
        except MistakeError as error:
            template = _("In the formula of “%(key)s”: %(mistake)s")
            raise MistakeError(template, None, key=each.key, mistake=error) from error


def _check_name(name: str, limit: int) -> None:
    is_plain = name.strip() and name.isprintable() and len(name) <= limit
    require(is_plain, _("A name must be one line of up to %(limit)s characters."), limit=limit)


def validate(methodology: Methodology) -> None:
    for setting in SETTINGS:
        require(
            setting.lowest <= setting.value(methodology) <= setting.highest,
            _("“%(name)s” must be from %(lowest)s to %(highest)s."),
            name=f"{setting.section}.{setting.name}",
            lowest=setting.lowest,
            highest=setting.highest,
        )
    require_distinct(each.key for each in methodology.indicators)
    _check_own(methodology.own_indicators)
    _check_grouping(methodology.grouping)
    for method in METHODS:
        if method.validate:
            method.validate(methodology)
    require_distinct(use.group for use in methodology.benchmarks)
    in_force = {each.key: each.formula for each in methodology.own_indicators}
    for use in methodology.benchmarks:
        validate_benchmark(use.benchmark)
        if use.always and (norms := use.benchmark.parameters.norms):
            for key in methodology.value_added.terms:
                require(key in norms.values, _("The benchmark has no norm for “%(key)s”."), key=key)
        for each in use.benchmark.indicators:
            template = _("The benchmark defines “%(key)s” differently from the methodology.")
            require(in_force[each.key] == each.formula, template, key=each.key)


def _check_grouping(grouping: Grouping) -> None:
    require(grouping.digits in GROUPING_DIGITS, _("Groups go by 2, 3, 4 or 6 digits of the code."))
    require_distinct(group.name.lower() for group in grouping.picked)
    require_distinct(company for group in grouping.picked for company in group.companies)
    for group in grouping.picked:
        _check_name(group.name, MAX_GROUP_NAME)


def validate_benchmark(benchmark: Benchmark) -> None:
    _check_name(benchmark.name, MAX_TITLE)
    _check_own(benchmark.indicators)
    catalogue, parts = build_catalogue(benchmark.indicators), benchmark.parameters
    require(parts.peers or parts.norms, _("The benchmark has neither a fit nor norms."))
    sound = [not parts.peers or _is_sound(parts.peers, catalogue)]
    if parts.norms:
        require_known(parts.norms.values, catalogue)
        sound.append(bool(parts.norms.values) and min(parts.norms.values.values()) >= 0)
        sound += [low <= high for low, high in parts.norms.fences.values()]
    if parts.surface:
        sound.append(len(parts.surface.coefficients) == len(parts.surface.t_values) == len(TERMS))
    require(all(sound), _("The benchmark's parameters do not fit together."))


def _is_sound(fit: PeerFit, catalogue: Collection[str]) -> bool:
    used = {key for block in fit.blocks.values() for key in block.indicators}
    require_known([*used, *fit.required, *fit.caps, *(d.indicator for d in fit.dropped)], catalogue)
    blocks_are_whole = all(
        block.indicators
        and (fit.caps if block.coefficients is None else block.intercept is not None)
        and (block.coefficients is None or len(block.coefficients) == len(block.indicators))
        for block in fit.blocks.values()
    )
    caps_are_whole = not fit.caps or (
        used == set(fit.caps) == set(fit.medians) and bool(fit.required)
    )
    names_are_known = OVERALL in fit.blocks and set(fit.blocks) <= {OVERALL, *BLOCKS}
    caps_are_positive = all(cap > 0 for cap in fit.caps.values())
    return not fit.reason and all(
        (blocks_are_whole, caps_are_whole, names_are_known, caps_are_positive)
    )
