"""Reading a PDF back."""

from io import BytesIO

from pypdf import PdfReader

# Markup of a spreadsheet, a page and Typst itself.
AWKWARD_NAMES = [
    "=1+1",
    "<script>",
    '#import "x"',
    "$x$ *bold* _it_ @ref \\ // rest",
    "] #panic() [ `raw` <label> /* -- ~ &amp;",
    "Ш" * 300,
]


def pages(content):
    """Each page's text, with every kind of space as a plain one."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(content)).pages]


def text_of(content):
    return " ".join(pages(content))


def times(name, text):
    """Wherever lines happen to break."""
    return text.replace(" ", "").count(name.replace(" ", ""))
