from tests.support.builders import fated, filing, varied

PROPOSALS = "methodology/proposals/"


def adopt(world, proposal, note=""):
    return world.call("post", f"{PROPOSALS}{proposal['id']}/apply/", {"note": note}, 201)


def strict(world):
    """The methodology in force, with a test that the healthy company fails."""
    document = world.call("get", "methodology/")
    for check in document["methodology"]["crisis"]["checks"]:
        check["threshold"] = 100
    return document


def test_a_document_is_proposed_applied_and_rolled_back(world):
    world.upload([filing("A")])
    first, rival = (world.call("post", PROPOSALS, strict(world), 202) for _each in range(2))
    shown = world.call("get", f"{PROPOSALS}{first['id']}/")
    assert (shown["status"], len(shown["changes"])) == ("done", 6)
    assert shown["effect"]["transitions"] == [["normal", "pre_crisis", 1]]
    assert adopt(world, first, "Stricter")["number"] == 2
    assert world.listed("rankings/")[0]["crisis_status"] == "pre_crisis"
    assert [p["outdated"] for p in world.listed(PROPOSALS)] == [True]
    world.call("post", f"{PROPOSALS}{rival['id']}/apply/", status=409)
    world.call("delete", f"{PROPOSALS}{rival['id']}/", status=204)

    adopt(world, world.call("post", "methodology/versions/1/roll-back/", status=202))
    assert world.listed("rankings/")[0]["crisis_status"] == "normal"
    history = [
        (v["number"], v["note"], v["restores"]) for v in world.listed("methodology/versions/")
    ]
    assert history == [(3, "", 1), (2, "Stricter", None), (1, "", None)]
    second = world.call("get", "methodology/versions/2/")["methodology"]
    assert second["crisis"]["checks"][0]["threshold"] == 100


def test_a_mistake_in_a_document_is_named(world):
    sent = {"format_version": 1, "methodology": {"crisis": {"treshold": 1}}}
    assert "methodology.crisis.treshold" in str(world.call("post", PROPOSALS, sent, 400))


def test_a_company_is_placed(world):
    world.upload([filing("A")])
    path = f"companies/{world.company('A').pk}/placement/"
    adopt(world, world.call("post", path, {"group": "Mills"}, 202))
    adopt(world, world.call("post", path, {"excluded": True}, 202))
    assert world.call("get", path) == {"group": "Mills", "excluded": True}


def test_a_benchmark_is_saved_carried_over_used_and_deleted(world, rival):
    world.upload(varied(12))
    group = world.listed("peer-groups/")[0]["id"]
    saved = world.call("post", f"peer-groups/{group}/benchmark/", status=201)
    document = world.call("get", path := f"benchmarks/{saved['reference']}/")
    assert rival.call("post", "benchmarks/", document, 201)["name"] == saved["name"]

    rival.upload([filing("Alone")])
    uses = {"benchmarks": [{"group": "*", "benchmark": document["benchmark"]}]}
    adopt(rival, rival.call("post", PROPOSALS, {"format_version": 1, "methodology": uses}, 202))
    assert rival.listed("rankings/")[0]["benchmark"] == saved["name"]

    world.call("delete", path, status=204)
    world.call("delete", "benchmarks/refineries/", status=409)
    assert [b["author"] for b in world.listed("benchmarks/")] == [None] * 3


def test_a_study_is_run_on_ones_own_group(world, rival):
    world.upload(varied(40))
    order = {"kind": "calibration", "group": world.listed("peer-groups/")[0]["id"]}
    study = world.call("get", f"studies/{world.call('post', 'studies/', order, 202)['id']}/")
    assert (study["status"], bool(study["result"]["candidates"])) == ("done", True)
    assert list(rival.call("post", "studies/", order, 400)) == ["group"]


def test_a_refit_is_proposed(world):
    world.upload(fated(300))
    run = world.call("post", "backtests/", {}, 202)["id"]
    adopt(world, world.call("post", f"backtests/{run}/refit/", status=202))
    refit = world.call("get", f"backtests/{run}/")["refit"]
    assert world.call("get", "methodology/")["methodology"]["risk"] == refit["model"]
