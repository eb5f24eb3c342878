import csv
import json
from math import isnan

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from config.cli import main
from diagnostics.methods.methodology import BenchmarkUse, Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.benchmarks import PRESETS
from diagnostics.methods.settings.documents import dump, load_benchmark
from diagnostics.methods.settings.numbers import with_section
from diagnostics.methods.settings.validation import validate
from diagnostics.ratings.models import PeerGroup
from tests.ratings.test_pages import words
from tests.support.builders import filing, rate, to_csv, varied
from tests.support.paths import DATA
from tests.tuning.forms import apply, press, submit

CARRIED_OVER = ["distance", "distance_rating", "solvency_rating", "value_added_rating"]
CARRIED_OVER += ["value_added_level", "wc_correlation"]


def group_id(world):
    with world.scope():
        return PeerGroup.objects.get().pk


@pytest.fixture
def exported(world):
    world.upload(varied(40))
    saved = press(world, f"methodology/benchmarks/of/{group_id(world)}/2024Q4/")
    assert "Metallurgy, 2024Q4" in saved.text
    return world.client().get(saved.request["PATH_INFO"] + "export/").content


def test_a_company_alone_gets_what_it_got_among_its_peers(world, rival, exported):
    assert b"C07" not in exported
    rival.upload([varied(40)[7]])
    imported = press(rival, "methodology/benchmarks/", file=SimpleUploadedFile("b.json", exported))
    apply(rival, press(rival, imported.request["PATH_INFO"].removeprefix(rival.url()), group="*"))

    (alone,), (among_peers,) = rival.listed("rankings/"), world.listed("rankings/", company="C07")
    assert [alone[key] for key in CARRIED_OVER] == pytest.approx(
        [among_peers[k] for k in CARRIED_OVER]
    )
    assert (alone["peer_rank"], alone["benchmark"]) == (None, "Metallurgy, 2024Q4")
    for page in (rival.page("rankings/"), rival.company_page("C07")):
        assert "Rated against the benchmark “Metallurgy, 2024Q4”" in page
    assert "The norms come from" in rival.company_page("C07", "value-added/")

    apply(rival, press(rival, "methodology/benchmarks/stop/", group="*"))
    assert rival.listed("rankings/")[0]["distance_rating"] is None


def test_the_command_rates_against_an_exported_benchmark(world, exported, tmp_path, capsysbinary):
    (tmp_path / "b.json").write_bytes(exported)
    (tmp_path / "s.csv").write_bytes(to_csv([varied(40)[7]]))
    rate = ["rate", str(tmp_path / "s.csv"), "--format", "csv", "--benchmark"]
    assert main([*rate, str(tmp_path / "b.json")]) == 0
    (alone,) = csv.DictReader(capsysbinary.readouterr().out.decode().splitlines())
    (among_peers,) = world.listed("rankings/", company="C07")
    assert [float(alone[key]) for key in CARRIED_OVER] == pytest.approx(
        [among_peers[k] for k in CARRIED_OVER]
    )
    assert main([*rate, str(tmp_path / "s.csv")]) == 1
    assert b"not valid JSON" in capsysbinary.readouterr().err


def test_the_refinery_preset_warns_of_its_misprint(world):
    apply(world, press(world, "methodology/benchmarks/refineries/", group="*"))
    world.upload([filing(output_per_tonne=5000, intensity_index=6), filing("B")])
    for page in (world.page("rankings/"), world.company_page("A"), world.company_page("B")):
        assert "may be a misprint" in page


def test_a_group_with_no_fit_cannot_be_saved(world):
    world.upload(varied(2))
    assert (
        "neither a fit nor norms"
        in press(world, f"methodology/benchmarks/of/{group_id(world)}/2024Q4/").text
    )


def study(world, kind):
    page = press(world, "methodology/studies/", kind=kind, group=group_id(world))
    return page, page.request["PATH_INFO"].removeprefix(world.url())


def test_a_designed_rating_becomes_the_methodology(world):
    world.upload(varied(60))
    page, path = study(world, "design")
    best = page.context["form"].design.variants[0]
    apply(world, submit(world, path))
    assert world.methodology().value_added.terms == best.terms
    assert world.listed("rankings/")[0]["wc_correlation"] == pytest.approx(best.correlation)


def test_calibrated_thresholds_can_be_edited_before_they_apply(world):
    world.upload(varied(60))
    _page, path = study(world, "calibration")
    apply(world, submit(world, path, use_payables_turnover="on", threshold_payables_turnover="2.5"))
    assert {c.indicator: c.threshold for c in world.methodology().crisis.checks}[
        "payables_turnover"
    ] == 2.5


@pytest.mark.parametrize(
    ("kind", "cause"), [("calibration", "needs 30 filings"), ("design", "It takes 30")]
)
def test_a_study_of_too_few_filings_says_so(world, kind, cause):
    world.upload(varied(3))
    assert cause in words(study(world, kind)[0].text)


def lending(exported, terms, always=False):
    use = BenchmarkUse("*", load_benchmark(exported), always)
    return with_section(Methodology(benchmarks=(use,)), "value_added", terms=terms)


def test_levels_and_surfaces_are_not_lent_to_a_rating_of_other_terms(exported):
    methodology = lending(exported, ("roa", "current_ratio"))
    norms = load_benchmark(exported).parameters.norms.values
    row = rate([filing()], methodology=methodology).iloc[0]
    by_hand = (220 / 1000 / norms["roa"] + 2 / norms["current_ratio"]) / 2
    assert row["value_added_rating"] == pytest.approx(by_hand)
    assert (row["value_added_reason"], row["wc_sample"]) == ("too_few_peers", "")


def test_norms_that_lack_a_term_are_not_lent(exported):
    row = rate([filing()], methodology=lending(exported, ("roe", "roa"))).iloc[0]
    assert (isnan(row["value_added_rating"]), row["value_added_reason"]) == (True, "too_few_peers")
    with pytest.raises(MistakeError, match="no norm for “roe”"):
        validate(lending(exported, ("roe", "roa"), always=True))


def test_the_commands_benchmark_keeps_the_indicators_that_another_brought(exported, tmp_path):
    blocks = Methodology().peers.blocks | {"efficiency": ("output_per_tonne",)}
    refineries = Methodology(benchmarks=(BenchmarkUse("*", PRESETS["refineries"]),))
    (tmp_path / "m").write_bytes(dump(with_section(refineries, "peers", blocks=blocks)))
    (tmp_path / "b").write_bytes(exported)
    flags = ["--methodology", str(tmp_path / "m"), "--benchmark", str(tmp_path / "b")]
    assert main(["rate", str(DATA / "clean.csv"), *flags]) == 0


def test_a_benchmark_that_always_serves_says_so(world):
    use = BenchmarkUse("*", PRESETS["steel-works"], always=True)
    file = SimpleUploadedFile("m", dump(Methodology(benchmarks=(use,))))
    assert "however many peers" in press(world, "methodology/versions/import/", file=file).text


def test_the_league_shows_a_rating_that_has_no_level(world):
    apply(world, press(world, "methodology/benchmarks/steel-works/", group="*"))
    world.upload([filing()])
    # (0.22 / 0.217 + 12 / 10.4 + 120 / 370 / 0.477 + 2 / 4.073) / 4
    assert "0.83" in words(world.page("rankings/league/"))


def test_the_order_of_a_benchmarks_keys_changes_no_result(exported):
    def results(content):
        methodology = Methodology(benchmarks=(BenchmarkUse("*", load_benchmark(content)),))
        return rate([varied(40)[7]], methodology=methodology)[CARRIED_OVER].iloc[0].tolist()

    backwards = json.loads(exported, object_pairs_hook=lambda pairs: dict(reversed(pairs)))
    assert results(json.dumps(backwards).encode()) == pytest.approx(results(exported))


def test_a_stored_methodology_keeps_the_order_of_its_blocks(world):
    world.adopt(Methodology(excluded=("A",)))
    assert list(world.methodology().peers.blocks) == ["solvency", "activity", "efficiency"]
