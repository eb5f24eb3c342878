"""Old import paths, as the table of moves keeps them."""

import subprocess
import sys
from importlib import import_module

import pytest
from django.apps import AppConfig, apps

from companies.common.moves import MOVES
from tests.support.paths import ROOT


def test_every_line_of_the_table_leads_somewhere():
    for old in MOVES:
        module, _colon, name = old.partition(":")
        found = import_module(module)
        assert not name or hasattr(found, name), old


def test_a_moved_module_is_the_same_object_at_both_paths():
    import config.snapshots
    from config.ui import formats

    from companies.common.db import snapshots
    from companies.common.ui import formats as new_formats

    assert config.snapshots is snapshots
    assert formats is new_formats


def test_a_module_that_became_a_package_keeps_its_names():
    from diagnostics.methods.crisis import Check, checks

    everything = {}
    exec("from diagnostics.methods.crisis import *", everything)
    assert Check is everything["Check"] is checks.Check


def test_an_old_dossier_can_still_be_opened(world):
    from diagnostics.ratings.company.dossier import Dossier

    from tests.support.builders import varied

    world.upload(varied(6))
    with world.scope():
        assert Dossier.open(world.company("C00"), "").rating.peer_count == 6


@pytest.mark.parametrize(
    "statement",
    [
        "import config.ui.nothing",
        "from diagnostics.methods.crisis import nothing",
        "from companies.jobs.periodic import nothing",
    ],
)
def test_what_never_existed_is_still_an_import_error(statement):
    with pytest.raises(ImportError):
        exec(statement)


def test_importing_changes_no_collector_and_old_pure_paths_need_no_django():
    script = """
import gc, sys
before = gc.get_threshold()
import config, config.cli, config.exports, companies.readers.wide, diagnostics.methods.peer_fit
assert gc.get_threshold() == before
assert "django" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_a_star_import_brings_the_names_that_have_left():
    everything = {}
    exec("from companies.organisations.bulk import *", everything)
    assert {"insert_frame", "select_frame"} <= set(everything)


def test_the_old_name_of_an_app_gives_the_same_label_and_folder():
    old, new = AppConfig.create("config.ui"), apps.get_app_config("ui")
    assert (old.label, old.path) == (new.label, new.path)
