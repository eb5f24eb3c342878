"""Mistakes in what an organisation sets, and the checks that raise them."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable

from companies.statements.notices import gettext_noop as _


class MistakeError(ValueError):
    """A mistake in a formula, a methodology or a benchmark, worded for whoever made it.

    `span` is the part of the text that is at fault, where there is such a text.
    """

    def __init__(
        self, template: str, span: tuple[int, int] | None = None, **values: object
    ) -> None:
        super().__init__(template % values)
        self.template, self.span, self.values = template, span, values

    def message(self, translate: Callable[[str], str] = str) -> str:
        values = {
            name: value.message(translate) if isinstance(value, MistakeError) else value
            for name, value in self.values.items()
        }
        return translate(self.template) % values


def require(holds: object, template: str, **values: object) -> None:
    if not holds:
        raise MistakeError(template, None, **values)


def require_distinct(names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        require(count == 1, _("“%(name)s” is listed twice."), name=name)


def require_known(keys: Iterable[str], catalogue: Collection[str]) -> None:
    for key in keys:
        require(key in catalogue, _("“%(key)s” is in use, but is not an indicator."), key=key)


def require_rising(bounds: list[float]) -> None:
    listed = ", ".join(map(str, bounds))
    require(bounds == sorted(set(bounds)), _("These bounds must rise: %(bounds)s."), bounds=listed)
