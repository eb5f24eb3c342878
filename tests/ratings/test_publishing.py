import io

import pandas as pd

from config.cli import main
from diagnostics.alerts import transitions
from diagnostics.methods.results import RESULT_NAMES
from diagnostics.ratings.computing import publishing
from diagnostics.ratings.models import PeerGroup
from tests.support.builders import TROUBLED, filing, to_csv, varied
from tests.support.world import run_jobs


def assert_equals_rate(world, path, capsysbinary, *flags):
    assert main(["rate", str(path), "--format", "csv", *flags]) == 0
    text = dict.fromkeys(["company", "industry", "name"], str)
    printed = pd.read_csv(io.BytesIO(capsysbinary.readouterr().out), dtype=text)
    stored = pd.DataFrame(world.listed("rankings/"))
    for listed in ("failed_checks", "risk_missing", "data_doubts"):
        stored[listed] = stored[listed].str.join(" ")
    columns = ["company", "period", "name", "industry", *RESULT_NAMES]

    def comparable(frame):
        ordered = frame[columns].sort_values(["company", "period"], ignore_index=True)
        return ordered.mask(ordered == "").astype(printed[columns].dtypes)

    pd.testing.assert_frame_equal(comparable(stored), comparable(printed), rtol=1e-12, atol=0)


def test_stored_results_equal_the_commands_whatever_the_order_of_uploads(
    world, tmp_path, capsysbinary
):
    years = {year: varied(30, str(year), seed=year) for year in (2022, 2023, 2024)}
    years[2023][0]["industry"] = "25.11"
    years[2024][0]["industry"] = ""
    for year in (2024, 2022, 2023):
        world.upload(years[year])
    (tmp_path / "all.csv").write_bytes(to_csv([row for rows in years.values() for row in rows]))
    assert_equals_rate(world, tmp_path / "all.csv", capsysbinary)


def test_real_five_year_histories_equal_the_commands(world, real_data, capsysbinary):
    path = real_data / "girbo-2021-2025.csv"
    upload = world.upload(path.read_bytes())
    assert (upload.added, upload.new_companies, upload.skipped) == (745, 166, 0)
    history = world.listed("rankings/", company="0261012138")
    assert [row["period"] for row in history] == [f"{year}Q4" for year in range(2025, 2020, -1)]
    assert history[0]["industry"] == "28.99.9"
    assert_equals_rate(world, path, capsysbinary)


def test_only_the_groups_that_a_change_touches_are_rated(world):
    metals, food = varied(5), varied(5, industry="10.51", prefix="F")
    world.upload(metals + food)
    world.upload([*metals, food[0] | {"cash": 1}])
    with world.scope():
        assert dict(PeerGroup.objects.values_list("key", "rated_version")) == {"2-24": 1, "2-10": 2}


def test_a_run_that_a_change_overtakes_is_not_published(world, monkeypatch):
    diagnose = publishing.diagnose

    def overtaken(*args, **kwargs):
        monkeypatch.setattr(publishing, "diagnose", diagnose)
        world.upload([filing(base=TROUBLED)])
        return diagnose(*args, **kwargs)

    monkeypatch.setattr(publishing, "diagnose", overtaken)
    world.upload([filing()])
    (row,) = world.listed("rankings/")
    assert (row["crisis_status"], row["filing_revision"]) == ("pre_crisis", 2)


def test_a_failed_run_leaves_the_old_ranking_whole_and_the_pages_say_so(world, monkeypatch):
    world.upload(varied(6))
    before = world.listed("rankings/")
    monkeypatch.setattr(transitions, "raise_alerts", lambda alerts: 1 / 0)
    assert world.report(world.upload(varied(7, seed=1)))["status"] == "failed"
    assert world.listed("rankings/") == before
    assert "may be out of date" in world.page("rankings/")

    monkeypatch.undo()
    world.client().post(world.url("rankings/retry/"))
    assert "being computed" in world.page("rankings/")
    run_jobs()
    assert len(world.listed("rankings/")) == 7
    assert "may be out of date" not in world.page("rankings/")
