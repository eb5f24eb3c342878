"""What makes a methodology or a benchmark usable. Each check raises `MistakeError`."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from companies.readers.headers import meaning_of
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.methods.dynamics.growth_order import GrowthOrder
from diagnostics.methods.indicators.built_in import INDICATORS
from diagnostics.methods.indicators.catalogue import OwnIndicator, build_catalogue, operands
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.peer_rating.fit import BLOCKS, OVERALL, PeerFit
from diagnostics.methods.peers.groups import GROUPING_DIGITS, MAX_GROUP_NAME
from diagnostics.methods.results import RESULT_NAMES
from diagnostics.methods.risk.factors import FACTORS, NO_EQUITY
from diagnostics.methods.risk.validation import validate_risk
from diagnostics.methods.settings.benchmarks import NORM_PRESETS, Benchmark
from diagnostics.methods.settings.numbers import SETTINGS
from diagnostics.methods.working_capital.surfaces import TERMS

MAX_CHECKS, MAX_OWN_INDICATORS, MAX_BRANCHES, MAX_TITLE = 20, 25, 200, 100
_KEY = re.compile(r"[a-z][a-z0-9_]{1,39}")
_WORKING_COLUMNS = {
    *("group", "stands_in", "monitored", "is_latest", "alert", "avg", "filing"),
    *("filing_id", "company_id", "filing_period", "episode_start", "unknown_checks"),
    *("clipped_indicators", "filled_indicators", "wc_rating_gain", "group_id", OVERALL, *BLOCKS),
    *("methodology_version", "organisation_id", "comparative_of", "correction", "position"),
    *("file", "sheet", "row", "edition", "simplified", "derived", "id", "wc_advice", "zones"),
    *(*FACTORS, NO_EQUITY.key, "known_risk_score", "known_risk_grade", "in_fit"),
}


def _require(holds: object, template: str, **values: object) -> None:
    if not holds:
        raise MistakeError(template, None, **values)


def _distinct(names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        _require(count == 1, _("“%(name)s” is listed twice."), name=name)


def _known(keys: Iterable[str], catalogue: Collection[str]) -> None:
    for key in keys:
        _require(key in catalogue, _("“%(key)s” is in use, but is not an indicator."), key=key)


def check_key(key: str) -> None:
    _require(
        _KEY.fullmatch(key), _("A key is 2 to 40 small Latin letters, digits and underscores.")
    )
    taken = key in {*RESULT_NAMES, *_WORKING_COLUMNS} or meaning_of(key, frozenset(INDICATORS))
    _require(not taken, _("The key “%(key)s” already means something else."), key=key)


def _check_own(own: Collection[OwnIndicator]) -> None:
    limit = MAX_OWN_INDICATORS
    _require(len(own) <= limit, _("There may be at most %(limit)s own indicators."), limit=limit)
    # Headers are matched without their underscores.
    _distinct(each.key.replace("_", "") for each in own)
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
    _require(is_plain, _("A name must be one line of up to %(limit)s characters."), limit=limit)


def validate(methodology: Methodology) -> None:
    for setting in SETTINGS:
        _require(
            setting.lowest <= setting.value(methodology) <= setting.highest,
            _("“%(name)s” must be from %(lowest)s to %(highest)s."),
            name=f"{setting.section}.{setting.name}",
            lowest=setting.lowest,
            highest=setting.highest,
        )
    _distinct(each.key for each in methodology.indicators)
    _check_own(methodology.own_indicators)
    for check in (_check_crisis, _check_peers, _check_value_added, _check_order, _check_bounds):
        check(methodology)
    validate_risk(methodology.risk)
    _distinct(use.group for use in methodology.benchmarks)
    in_force = {each.key: each.formula for each in methodology.own_indicators}
    for use in methodology.benchmarks:
        validate_benchmark(use.benchmark)
        if use.always and (norms := use.benchmark.parameters.norms):
            for key in methodology.value_added.terms:
                _require(
                    key in norms.values, _("The benchmark has no norm for “%(key)s”."), key=key
                )
        for each in use.benchmark.indicators:
            template = _("The benchmark defines “%(key)s” differently from the methodology.")
            _require(in_force[each.key] == each.formula, template, key=each.key)


def _check_crisis(methodology: Methodology) -> None:
    checks = methodology.crisis.checks
    _known((check.indicator for check in checks), methodology.catalogue)
    _distinct(check.indicator for check in checks)
    _require(
        methodology.crisis.min_assessed <= len(checks) <= MAX_CHECKS,
        _("There must be from %(needed)s checks, as a verdict needs that many, to %(limit)s."),
        needed=methodology.crisis.min_assessed,
        limit=MAX_CHECKS,
    )


def _check_peers(methodology: Methodology) -> None:
    rules, grouping = methodology.peers, methodology.grouping
    complete = set(rules.blocks) == set(BLOCKS) and all(rules.blocks.values())
    _require(complete, _("Each of the three blocks needs at least one indicator."))
    _known(rules.indicators, methodology.catalogue)
    _distinct(key for keys in rules.blocks.values() for key in keys)
    _require(grouping.digits in GROUPING_DIGITS, _("Groups go by 2, 3, 4 or 6 digits of the code."))
    _distinct(group.name.lower() for group in grouping.picked)
    _distinct(company for group in grouping.picked for company in group.companies)
    for group in grouping.picked:
        _check_name(group.name, MAX_GROUP_NAME)


def _check_value_added(methodology: Methodology) -> None:
    rules = methodology.value_added
    _require(rules.terms, _("The rating needs at least one indicator."))
    _known(rules.terms, methodology.catalogue)
    _distinct(rules.terms)
    _require(
        not rules.preset or rules.preset in NORM_PRESETS,
        _("There is no preset of norms called “%(name)s”."),
        name=rules.preset,
    )
    for key in rules.terms:
        template = _("Less of “%(key)s” is better, so it cannot be a term of this rating.")
        _require(key not in methodology.falling, template, key=key)
        has_norm = not rules.preset or key in NORM_PRESETS[rules.preset].values
        _require(has_norm, _("The preset has no norm for “%(key)s”."), key=key)


def _check_order(methodology: Methodology) -> None:
    rules, order = methodology.dynamics, GrowthOrder(methodology.dynamics.chains)
    _known(order.indicators, methodology.catalogue)
    _require(all(len(chain) > 1 for chain in rules.chains), _("A chain needs two members or more."))
    cycle = " > ".join(order.cycle())
    _require(not cycle, _("The order goes round in a circle: %(cycle)s."), cycle=cycle)
    template = _("The order may have at most %(limit)s branches.")
    _require(order.count_branches() <= MAX_BRANCHES, template, limit=MAX_BRANCHES)
    template = _("The order has fewer indicators than the %(needed)s that are needed.")
    _require(len(order.indicators) >= rules.min_indicators, template, needed=rules.min_indicators)


def _check_bounds(methodology: Methodology) -> None:
    _require(set(methodology.zones) == set(SCORES), _("Each classic score needs its zones."))
    rules, zones = methodology.working_capital, methodology.zones.values()
    greys = ([zone.bad_below, zone.grey_up_to] for zone in zones if zone.grey_up_to is not None)
    for bounds in (rules.volume_bounds, rules.financing_bounds, *greys):
        listed = ", ".join(map(str, bounds))
        _require(
            bounds == sorted(set(bounds)), _("These bounds must rise: %(bounds)s."), bounds=listed
        )


def validate_benchmark(benchmark: Benchmark) -> None:
    _check_name(benchmark.name, MAX_TITLE)
    _check_own(benchmark.indicators)
    catalogue, parts = build_catalogue(benchmark.indicators), benchmark.parameters
    _require(parts.peers or parts.norms, _("The benchmark has neither a fit nor norms."))
    sound = [not parts.peers or _is_sound(parts.peers, catalogue)]
    if parts.norms:
        _known(parts.norms.values, catalogue)
        sound.append(bool(parts.norms.values) and min(parts.norms.values.values()) >= 0)
        sound += [low <= high for low, high in parts.norms.fences.values()]
    if parts.surface:
        sound.append(len(parts.surface.coefficients) == len(parts.surface.t_values) == len(TERMS))
    _require(all(sound), _("The benchmark's parameters do not fit together."))


def _is_sound(fit: PeerFit, catalogue: Collection[str]) -> bool:
    used = {key for block in fit.blocks.values() for key in block.indicators}
    _known([*used, *fit.required, *fit.caps, *(d.indicator for d in fit.dropped)], catalogue)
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
