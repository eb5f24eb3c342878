import pandas as pd

from benchmarks.region import as_csv, region
from companies.readers.files import read_files
from companies.readers.options import ReadOptions
from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.forking import usable_cores
from diagnostics.methods.methodology import Methodology


def test_several_processes_give_what_one_does():
    content = as_csv(region(150))
    statements = read_files([("", lambda: content)], ReadOptions()).statements
    alone, shared = (diagnose(statements, Methodology(), processes=n) for n in (1, usable_cores()))
    assert alone.results["distance_rating"].notna().sum() > 200
    pd.testing.assert_frame_equal(shared.results, alone.results, check_exact=True)
    assert repr(shared.fits) == repr(alone.fits)
