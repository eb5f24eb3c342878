from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from diagnostics.methods.classic_scores.scores import Zones
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peers.groups import Grouping
from diagnostics.methods.settings.documents import dump
from diagnostics.methods.settings.numbers import with_section
from diagnostics.tuning.views.editing import FORMS
from tests.ratings.test_pages import LISTS, words
from tests.ratings.test_publishing import assert_equals_rate
from tests.support.builders import TROUBLED, filing, to_csv, varied
from tests.tuning.forms import apply, press, submit

CRISIS = "methodology/settings/crisis/"
# With lower thresholds for cash and equity, TROUBLED passes four checks.
LENIENT = {"threshold_0": "0.01", "threshold_1": "0.1"}


@pytest.fixture
def flagged(world):
    world.upload([filing(base=TROUBLED), filing("B")])
    return world


@pytest.mark.parametrize("section", FORMS)
def test_a_form_sent_back_untouched_changes_nothing(world, section):
    assert (
        "same as the methodology in force" in submit(world, f"methodology/settings/{section}/").text
    )


def test_a_change_shows_its_effect_and_moves_nothing_until_it_is_applied(flagged):
    proposal = submit(flagged, CRISIS, **LENIENT)
    text = words(proposal.text)
    assert "Cash ratio: ≥ 0.2 → ≥ 0.01" in text
    assert "Crisis status 1 Risk score's grade 0 Risk class 0" in text
    assert "alerts to be raised: 0; withdrawn: 1" in text
    assert len(flagged.alerts()) == 1

    history = words(apply(flagged, proposal, note="Our cash is pooled").text)
    assert "Version 2 in force" in history
    assert "analyst@acme.example Export Our cash is pooled" in history
    assert flagged.alerts() == []
    assert {row["methodology_version"] for row in flagged.listed("rankings/")} == {2}


def test_rolling_back_is_a_new_version_with_the_old_results(flagged):
    before = flagged.listed("alerts/")[0]
    apply(flagged, submit(flagged, CRISIS, **LENIENT))
    history = apply(flagged, press(flagged, "methodology/versions/1/roll-back/"))
    assert "Version 3 in force restores version 1" in words(history.text)
    assert flagged.methodology() == Methodology(version=3)
    (after,) = flagged.listed("alerts/")
    assert after == before | {"methodology_version": 3, "raised_at": after["raised_at"]}


def test_a_proposal_that_another_overtook_cannot_be_applied(flagged):
    first, second = submit(flagged, CRISIS, **LENIENT), submit(flagged, CRISIS, months_to_crisis=9)
    apply(flagged, second)
    assert "has changed since" in apply(flagged, first).text
    assert flagged.methodology().crisis.checks == Methodology().crisis.checks


def test_a_proposal_cannot_be_applied_before_its_effect_is_known(flagged):
    client = flagged.client()
    numbers = {"link_correlation": "0.5", "cut_off_share": "0.1"}
    address = client.post(flagged.url("methodology/settings/research/"), numbers).url
    assert "not known yet" in client.post(address, follow=True).text
    assert flagged.methodology().version == 1


def test_discarding(flagged):
    assert (
        "waiting for a decision"
        not in apply(flagged, submit(flagged, CRISIS, **LENIENT), discard="").text
    )
    assert flagged.methodology().version == 1


def test_one_tenants_methodology_is_not_anothers(flagged, rival):
    apply(flagged, submit(flagged, CRISIS, **LENIENT))
    rival.upload([filing(base=TROUBLED)])
    assert len(rival.alerts()) == 1


def test_russian_takes_a_decimal_comma(world):
    apply(world, submit(world, "methodology/settings/peers/", "ru", collinearity_limit="0,85"))
    assert world.methodology().peers.collinearity_limit == 0.85


def test_blocks_can_be_rearranged(world):
    apply(
        world,
        submit(world, "methodology/settings/peers/", block_roa="efficiency", block_quick_ratio=""),
    )
    blocks = world.methodology().peers.blocks
    assert blocks["efficiency"] == ("product_profitability", "fixed_asset_turnover", "roa")
    assert "quick_ratio" not in blocks["solvency"]


@pytest.mark.parametrize(
    ("section", "changes", "message"),
    [
        ("crisis", {"threshold_0": ""}, "Enter a threshold"),
        ("crisis", {"indicator_6": "roe", "threshold_6": "1"}, "“roe” is listed twice"),
        ("dynamics", {"chains": "roe > roa\nroa > roe"}, "circle: roe > roa > roe"),
        ("dynamics", {"chains": "roe > luck > 1"}, "roe > luck > 1 “luck” is not known"),
        ("grouping", {"excluded": "nobody"}, "No company has the identifier nobody"),
        ("zones", {"grey_altman_z2": "0.5"}, "must rise"),
    ],
)
def test_mistakes_are_named(world, section, changes, message):
    assert message in words(submit(world, f"methodology/settings/{section}/", **changes).text)


def test_regrouping_by_a_finer_code_and_back(world):
    world.upload(varied(5, industry="24.10") + varied(6, industry="24.42", prefix="D"))
    apply(world, submit(world, "methodology/settings/grouping/", digits=3))
    rows = world.listed("rankings/", industry="24")
    assert {(row["peer_group"], row["peer_count"]) for row in rows} == {
        ("2-24.1", 5),
        ("2-24.4", 6),
    }
    assert "Metallurgy (24.4)" in world.page("rankings/", industry="24")
    apply(world, press(world, "methodology/versions/1/roll-back/"))
    assert [row["peer_count"] for row in world.listed("rankings/")] == [11] * 11


def test_picking_a_group_by_hand(world):
    world.upload([*varied(4), filing(industry="10.51")])
    members = "\n".join(row["company"] for row in varied(4))
    apply(
        world, submit(world, "methodology/settings/grouping/", name_0="Rivals", companies_0=members)
    )
    apply(world, submit(world, f"methodology/companies/{world.company('A').pk}/", group="rivals"))
    assert [row["peer_count"] for row in world.listed("rankings/", industry="Rivals")] == [5] * 5
    assert "<h1>Rivals</h1>" in world.page("rankings/")


def test_excluding_a_company_from_its_page(world):
    world.upload(varied(6))
    apply(world, submit(world, f"methodology/companies/{world.company('C00').pk}/", excluded="on"))
    assert world.page("rankings/").count("excluded from the fit") == 1
    assert "excluded from its group" in world.company_page("C00")


def test_an_own_indicator_from_its_form_to_the_pages_and_away(world):
    add, title = "methodology/indicators/", "<b>Per tonne</b>"
    mistaken = submit(
        world, add, key="per_tonne", title=title, scale="ratio", formula="net_profit / tonnes"
    )
    assert "net_profit / <mark>tonnes</mark>" in mistaken.text
    apply(world, submit(world, add, key="tonnes", title="Tonnes", scale="amount"))
    apply(
        world,
        submit(
            world, add, key="per_tonne", title=title, scale="ratio", formula="net_profit / tonnes"
        ),
    )
    world.upload([filing(tonnes=11), filing("B", tonnes="")])

    ranking = world.page("rankings/", by="per_tonne")
    assert "20.00" in ranking
    assert title not in ranking + world.company_page("A") + world.page("methodology/versions/")
    assert "not in the imported file" in world.company_page("B", "indicators/per_tonne/")
    assert "“tonnes” is not known" in submit(world, f"{add}tonnes/", remove="").text
    apply(world, submit(world, f"{add}per_tonne/", remove=""))
    assert [own.key for own in world.methodology().indicators] == ["tonnes"]


def test_pages_hold_while_stored_results_lag_behind_a_change(world):
    own = (OwnIndicator("idle", "Idle cash", "cash / revenue"),)
    blocks = Methodology().peers.blocks | {"efficiency": ("idle",)}
    world.upload(varied(6))
    world.adopt(with_section(Methodology(indicators=own), "peers", blocks=blocks))
    world.adopt(Methodology(), run=False)
    for path in LISTS:
        world.page(path)
    assert "being computed" in world.page("rankings/", by="idle")
    assert "not been rated yet" in world.company_page("C00")


def test_the_export_makes_the_command_agree_with_the_server_and_imports_elsewhere(
    world, rival, tmp_path, capsysbinary
):
    rows = [row for year in (2023, 2024) for row in varied(35, str(year), seed=year)]
    own = (OwnIndicator("idle", "Idle cash", "cash / revenue"),)
    tuned = Methodology(indicators=own, excluded=("C03",), grouping=Grouping(4))
    world.upload(rows)
    world.adopt(with_section(tuned, "value_added", terms=("idle", "current_ratio")))
    exported = world.client().get(world.url("methodology/versions/2/export/"))
    assert exported.json() == world.key_client().get(world.api_url("methodology/")).json()

    (tmp_path / "m.json").write_bytes(exported.content)
    (tmp_path / "s.csv").write_bytes(to_csv(rows))
    assert_equals_rate(
        world, tmp_path / "s.csv", capsysbinary, "--methodology", str(tmp_path / "m.json")
    )
    apply(
        rival,
        press(
            rival, "methodology/versions/import/", file=SimpleUploadedFile("m", exported.content)
        ),
    )
    assert rival.methodology() == replace(world.methodology(), version=2)
    assert (
        "not valid JSON"
        in press(rival, "methodology/versions/import/", file=SimpleUploadedFile("m", b"x")).text
    )


def test_the_preview_counts_zones_and_lists_nobody_whose_status_and_class_stay(flagged):
    zones = {key: Zones(100) for key in Methodology().zones}
    file = SimpleUploadedFile("m", dump(Methodology(zones=zones)))
    text = words(press(flagged, "methodology/versions/import/", file=file).text)
    assert "in another zone of a classic score: 2" in text
    assert "Some of those affected" not in text


def test_an_enormous_own_indicator_is_off_the_scale(world):
    world.upload(varied(6))
    world.adopt(Methodology(indicators=(OwnIndicator("vast", "Vast", f"{10**280} * revenue"),)))
    assert "above the scale" in world.page("rankings/", by="vast")
