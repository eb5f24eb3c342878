import subprocess
import sys
from functools import partial

import pandas as pd

from benchmarks.region import as_csv, region
from companies.readers.files import read_files
from companies.readers.options import ReadOptions
from config.cli.forking import forked_map, usable_cores
from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.methodology import Methodology


def test_several_processes_give_what_one_does():
    content = as_csv(region(150))
    statements = read_files([("", lambda: content)], ReadOptions()).statements
    alone = diagnose(statements, Methodology())
    shared = diagnose(
        statements, Methodology(), map_groups=partial(forked_map, processes=usable_cores())
    )
    assert alone.results["distance_rating"].notna().sum() > 200
    pd.testing.assert_frame_equal(shared.results, alone.results, check_exact=True)
    assert repr(shared.fits) == repr(alone.fits)


def test_no_child_outlives_a_killed_parent():
    """The output's pipe stays open for as long as any of them lives."""
    script = """
import os
from config.cli.forking import forked_map
with forked_map(abs, [-1, -2], 2) as results:
    print(list(results), flush=True)
    os.kill(os.getpid(), 9)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (done.returncode, done.stdout) == (-9, b"[1, 2]\n")
