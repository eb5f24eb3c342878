"""The periods that have results."""

from diagnostics.ratings.models import GroupFit


def rated_periods() -> list[str]:
    """List the periods that have results, the latest first."""
    return list(GroupFit.objects.order_by("-period").values_list("period", flat=True).distinct())


def usual_period(periods: list[str]) -> str:
    """Pick the latest year's end, for which the most companies file, or else the latest quarter."""
    return max(periods, key=lambda code: (code.endswith("Q4"), code), default="")
