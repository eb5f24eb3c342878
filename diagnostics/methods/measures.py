"""Everything that a peer group can be ranked by."""

from diagnostics.methods.contract import Measure
from diagnostics.methods.indicators.catalogue import families_of
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.registry import HEADLINES_FIRST, METHODS


def measure_families(methodology: Methodology) -> list[tuple[str, list[Measure]]]:
    """Group the methods' measures, and then the indicators, under untranslated titles."""
    families: dict[str, list[Measure]] = {m.measure_family: [] for m in METHODS if m.measures}
    for method in HEADLINES_FIRST:
        if method.measures:
            families[method.measure_family] += method.measures
    return [
        *families.items(),
        *(
            (family.title, [Measure.of_indicator(each) for each in family.indicators])
            for family in families_of(methodology.catalogue)
        ),
    ]


def measures_of(methodology: Methodology) -> dict[str, Measure]:
    return {m.key: m for _title, measures in measure_families(methodology) for m in measures}
