"""A generated region on a real server: its upload, pages, a programme, corrections, and readers."""

import tempfile
from argparse import ArgumentParser
from pathlib import Path

import pandas as pd

from benchmarks.corrections import compare_corrections
from benchmarks.measuring import Cost, Watch, generate, report
from benchmarks.pages import compare_pages, read_during_import
from benchmarks.region import COMPANIES, LAST_YEAR, as_csv
from benchmarks.site import Tenant, add_service_options, serving
from benchmarks.upload import upload, write_with_pandas

_SMALL = 500
_PARTS = ("pages", "programme", "corrections", "readers")


def rank_for_a_programme(tenant: Tenant, watch: Watch) -> None:
    criteria = [{"indicator": key, "weight": 1} for key in ("roa", "current_ratio", "debt_ratio")]
    terms = {"name": "Grants", "period": str(LAST_YEAR), "places": 1_000, "criteria": criteria}
    ranking: dict[str, int] = {}

    def rank() -> None:
        ranking.update(tenant.api(f"programmes/{tenant.post('programmes/', terms)['id']}/ranking/"))

    seconds = watch.cost(rank).seconds
    print(
        f"{ranking['count']} candidates ranked in {seconds:.1f} s, in {watch.peaks['web']:.0f} MB"
    )


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--companies", type=int, default=COMPANIES)
    parser.add_argument("--skip", nargs="*", choices=_PARTS, default=[])
    add_service_options(parser)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, serving(given) as (server, watch):
        sizes = (_SMALL, given.companies // 10, given.companies)
        few, tenth, whole = (generate(Path(folder), companies) for companies in sizes)
        small, middle, large = (Tenant(server) for _size in sizes)
        # From the smallest up, as a process's peak of memory never falls.
        upload(few, small, watch)
        of_a_tenth = upload(tenth, middle, watch)
        before = write_with_pandas(whole)
        uploading = upload(whole, large, watch)
        report(
            "Upload / DataFrame.to_sql", uploading, Cost.median([before, write_with_pandas(whole)])
        )
        report("Ten times the filings", uploading, of_a_tenth)
        peak, before_peak = uploading.megabytes, of_a_tenth.megabytes
        print(f"Largest process: {peak:.0f} MB / {before_peak:.0f} MB = {peak / before_peak:.1f}×")

        table = pd.read_csv(whole, dtype={"inn": "str", "okved": "str"})
        if "pages" not in given.skip:
            compare_pages(large, small)
        if "programme" not in given.skip:
            rank_for_a_programme(large, watch)
        if "corrections" not in given.skip:
            compare_corrections(table, large, watch)
        if "readers" not in given.skip:
            next_year = table[table["year"] == LAST_YEAR].assign(year=LAST_YEAR + 1)
            read_during_import(large, as_csv(next_year))


if __name__ == "__main__":
    main()
