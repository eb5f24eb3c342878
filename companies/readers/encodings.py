"""From bytes to text."""

import codecs
import re

from companies.readers.options import CODE_PAGES
from companies.statements.notices import Level, Notice, Place, refusal
from companies.statements.notices import gettext_noop as _

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_USUAL_CODE_PAGE = "cp1251"
_SAMPLE_BYTES = 256 * 1024
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_UTF8_CYRILLIC_PAIR = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")
_WORD = re.compile(r"[^\s\d,;|.\"'()«»№“”„–—/:_-]+")
_COMMON_LETTERS = frozenset("оеаинтсрвлкмдп")


def decode(content: bytes, encoding: str | None) -> tuple[str, list[Notice]]:
    notices = []
    if encoding is None:
        encoding = _marked_encoding(content) or _unmarked_encoding(content)
        if encoding in CODE_PAGES and encoding != _USUAL_CODE_PAGE:
            template = _("The text was read as %(encoding)s. Check that the names look right.")
            notices.append(Notice(Level.WARNING, "encoding", template, {"encoding": encoding}))
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise refusal(
            "bad_encoding",
            _("The text is not valid %(encoding)s. Save the file again as UTF-8."),
            place=Place(row=content.count(b"\n", 0, error.start) + 1),
            option="encoding",
            encoding=encoding.removesuffix("-sig"),
        ) from error
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if _CONTROL.search(text, 0, _SAMPLE_BYTES):
        raise refusal("not_a_table", _("This is not a table. Send a CSV file or an xlsx workbook."))
    return text, notices


def _marked_encoding(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)


def _unmarked_encoding(content: bytes) -> str:
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        # Damaged UTF-8 is refused at the damage, not read as a code page's nonsense.
        if not _UTF8_CYRILLIC_PAIR.search(content):
            return _likeliest_code_page(content[max(error.start - 100, 0) :][:_SAMPLE_BYTES])
    return "utf-8"


def _likeliest_code_page(sample: bytes) -> str:
    """A table has too few words for a general detector, so judge by how the words are spelled."""

    def plausibility(encoding: str) -> int:
        words = _WORD.findall(sample.decode(encoding, errors="replace"))
        return sum(_plausibility(word) for word in words if not word.isascii())

    return max(CODE_PAGES, key=plausibility)


def _plausibility(word: str) -> int:
    if not word.isalpha() or not (word.islower() or word.isupper() or word.istitle()):
        return -len(word)
    if re.fullmatch("[а-яё]+", word.lower()):
        return sum(letter in _COMMON_LETTERS for letter in word.lower())
    accented = sum(not letter.isascii() for letter in word)
    is_latin = max(word) < "\u0250" and accented <= len(word) / 2
    return accented if is_latin else -len(word)
