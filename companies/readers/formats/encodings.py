"""Detects a text file's encoding, and converts it to UTF-8."""

import codecs
import re

import numpy as np
import pyarrow as pa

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
_SAMPLE_BYTES, _CHUNK_BYTES = 256 * 1024, 1 << 24
_BINARY = re.compile("^%PDF-|[\x00-\x08\x0e-\x19]")
_UTF8_CYRILLIC_PAIR = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")
_WORD = re.compile(r"[^\s\d!-@\[-`{-~«»№“”„–—]+")
_COMMON_LETTERS = frozenset("оеаинтсрвлкмдп")


def to_utf8(content: bytes, encoding: str | None) -> tuple[bytes, list[Notice]]:
    """Convert text to UTF-8 with no BOM. It stays bytes: a string would double a large table."""
    notices: list[Notice] = []
    encoding = encoding or _marked_encoding(content) or _unmarked_encoding(content, notices)
    chunks, decoder = [], codecs.getincrementaldecoder(encoding)()
    is_utf8 = encoding.startswith("utf-8")
    # Of sound UTF-8 only the start need be decoded, to see that it is text.
    end = 1 if is_utf8 and _is_valid_utf8(content) else len(content)
    for start in range(0, end, _CHUNK_BYTES):
        chunk = content[start : start + _CHUNK_BYTES]
        try:
            text = decoder.decode(chunk, final=start + _CHUNK_BYTES >= len(content))
        except UnicodeError as error:
            raise refusal(
                "bad_encoding",
                _("The text is not valid %(encoding)s. Save the file again as UTF-8."),
                place=Place(row=content.count(b"\n", 0, start + getattr(error, "start", 0)) + 1),
                option="encoding",
                encoding=encoding.removesuffix("-sig"),
            ) from error
        if not start and _BINARY.search(text.rstrip("\x00\x1a"), 0, _SAMPLE_BYTES):
            template = _(
                "Lakmus does not read this kind of file. Send a table, XML, JSON or a zip."
            )
            raise refusal("unknown_format", template)
        chunks.append(b"" if is_utf8 else text.encode())
    utf8 = content if is_utf8 else b"".join(chunks)
    while utf8.startswith(codecs.BOM_UTF8):
        utf8 = utf8.removeprefix(codecs.BOM_UTF8)
    return utf8.rstrip(b"\x00\x1a"), notices


def _is_valid_utf8(content: bytes) -> bool:
    ends = pa.py_buffer(np.array([0, len(content)], dtype=np.int64))
    try:
        pa.LargeStringArray.from_buffers(1, ends, pa.py_buffer(content)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _marked_encoding(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)


def _unmarked_encoding(content: bytes, notices: list[Notice]) -> str:
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    if _is_valid_utf8(content):
        return "utf-8"
    decoder = codecs.getincrementaldecoder("utf-8")()
    for start in range(0, len(content), _CHUNK_BYTES):
        chunk = content[start : start + _CHUNK_BYTES]
        try:
            decoder.decode(chunk, final=start + _CHUNK_BYTES >= len(content))
        except UnicodeDecodeError as error:
            # Damaged UTF-8 is refused at the damage, not read as a code page's nonsense.
            if _UTF8_CYRILLIC_PAIR.search(content, 0, start + _CHUNK_BYTES):
                break
            code_page = _likeliest_code_page(chunk[max(error.start - 100, 0) :][:_SAMPLE_BYTES])
            if code_page != _USUAL_CODE_PAGE:
                template = _("The text was read as %(encoding)s. Check that the names look right.")
                notices.append(Notice(Level.WARNING, "encoding", template, {"encoding": code_page}))
            return code_page
    return "utf-8"


def _likeliest_code_page(sample: bytes) -> str:
    """Guess the code page from spelling: a table has too few words for a general detector."""

    def plausibility(encoding: str) -> int:
        words = _WORD.findall(sample.decode(encoding, errors="replace"))
        return sum(_plausibility(word) for word in words if not word.isascii())

    return max(CODE_PAGES, key=plausibility)


def _plausibility(word: str) -> int:
    # Names run words together, as in "СофтЛайн", so only a small first letter tells against one.
    if not word.isalpha() or (word[0].islower() and not word.islower()):
        return -len(word)
    if re.fullmatch("[а-яё]+", word.lower()):
        return sum(letter in _COMMON_LETTERS for letter in word.lower())
    accented = sum(not letter.isascii() for letter in word)
    is_latin = max(word) < "\u0250" and accented <= len(word) / 2
    return accented if is_latin else -len(word)
