"""A reach is the companies that something is confined to: their ids as text, or "" for all."""

from collections.abc import Iterable

EVERY_COMPANY = ""


def reach_of(company_ids: Iterable[int]) -> str:
    return " ".join(map(str, sorted(set(company_ids))))


def ids_in(reach: str) -> list[int]:
    return [int(word) for word in reach.split()]


def reaches(reach: str, company_id: int) -> bool:
    return reach == EVERY_COMPANY or str(company_id) in reach.split()


def covers(reach: str, other: str) -> bool:
    is_wider = other != EVERY_COMPANY and set(other.split()) <= set(reach.split())
    return reach == EVERY_COMPANY or is_wider
