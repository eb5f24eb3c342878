"""Regions, by the tax service's codes. An INN starts with that of the region that issued it."""

import csv
from importlib import resources

_TABLE = resources.files(__package__).joinpath("regions.csv").read_text("utf-8")
REGIONS = {row["code"]: row for row in csv.DictReader(_TABLE.splitlines())}
# Six okrugs that were merged into their neighbours, and the second code that Moscow issues.
SUCCESSORS = {"80": "75", "81": "59", "82": "41", "84": "24", "85": "38", "88": "24", "97": "77"}


def _folded(name: str) -> str:
    return name.casefold().replace("ё", "е")


_BY_NAME = {_folded(row[key]): code for code, row in REGIONS.items() for key in ("en", "ru")}


def clean_region(text: str) -> str:
    """Return the code of a region given by number or name. Other text, as for a district, stays."""
    text = " ".join(text.split())
    if text.isascii() and text.isdigit() and len(text) <= 2:
        return SUCCESSORS.get(text, text.zfill(2))
    return _BY_NAME.get(_folded(text), text)


def region_name(region: str, language: str | None) -> str:
    return REGIONS.get(region, {}).get("ru" if language == "ru" else "en", region)
