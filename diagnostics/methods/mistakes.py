from collections.abc import Callable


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
