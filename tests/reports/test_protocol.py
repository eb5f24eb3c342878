from diagnostics.programmes import results
from diagnostics.programmes.models import FrozenRecord
from tests.programmes.conftest import FIVE, Api
from tests.reports.reading import AWKWARD_NAMES, times
from tests.reports.test_pack import between


def test_it_says_who_gets_what_and_why_the_others_do_not(world, made):
    world.upload(FIVE)
    requests = {"A": 1000.5, "B": None, "C": 3000, "D": 4000, "E": 5000, "NOBODY": 1}
    listed = [{"company": company, "requested": amount} for company, amount in requests.items()]
    programme = Api(world, places=None, budget=9000, applications=listed, quotas={"24": 9000})
    programme.override("A", True, "The only employer in its town")
    digest = programme.call("post", "freeze/", {})["digest"]
    world.upload([FIVE[4] | {"current_assets": 1}])

    text = made("protocol", programme=programme.id)
    assert "Eligible 4 of 6 Selected companies 2 6,000.50 ₽" in text
    assert times(digest, text) == 2
    winners = between(text, "The companies selected", "Overrides")
    assert "1 E 24.10 5,000 ₽ 100.00" in winners
    assert "4 A 24.10 · selected by override 1,000.50 ₽ 0.00" in winners
    assert "The only employer in its town" in text
    # The current ratios are 1, 3, 4 and 5, and the lower fence is at the least of them.
    assert "2 D 24.10 · displaced by an override 4,000 ₽ 75.00 −25.00" in text
    assert "B 24.10 No amount is requested NOBODY No company has this identifier" in text
    assert "6 000,50 ₽" in made("protocol", programme=programme.id, language="ru")


def test_awkward_names_stay_text(world, made):
    rows = [FIVE[0] | {"company": f"N{n}", "name": name} for n, name in enumerate(AWKWARD_NAMES)]
    world.upload(rows)
    programme = Api(world, name='#import "x"')
    programme.override("N0", False, "] #panic() <b>")
    programme.call("post", "freeze/", {})
    text = made("protocol", programme=programme.id)
    assert all(times(name, text) for name in (*AWKWARD_NAMES, "] #panic() <b>"))


def test_only_an_intact_frozen_programme_has_one(world):
    world.upload(FIVE)
    programme = Api(world)
    order = {"kind": "protocol", "programme": programme.id}
    assert "No frozen programme" in world.call("post", "reports/", order, 400)["programme"][0]
    programme.call("post", "freeze/", {})
    director = world.client(world.confine("analyst", "A"))
    assert director.post(world.api_url("reports/"), order).status_code == 400
    with world.scope():
        FrozenRecord.objects.update(compressed=b"")
    results._kept.clear()
    world.call("post", "reports/", order, 202)
    assert "does not match its digest" in world.listed("reports/")[0]["error"]
