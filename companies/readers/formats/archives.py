"""Zip files, opened only once their size is known to be within the limits."""

import io
from collections.abc import Iterator
from pathlib import PurePosixPath
from zipfile import ZipFile, ZipInfo

from companies.readers import limits
from companies.statements.notices import gettext_noop as _
from companies.statements.notices import refusal

MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_UTF8_NAMES, _ENCRYPTED = 0x800, 0x1
_MEMBER_MARK = b"PK\x01\x02"
_SYSTEM_FILES = (".", "~$", "__MACOSX", "Thumbs.db", "desktop.ini")


class Allowance:
    """The size and file limits left to one upload, however its zips are nested."""

    def __init__(self) -> None:
        self.unpacked = self.files = 0

    def open(self, content: bytes) -> ZipFile:
        # Counted before the listing is parsed, as that alone takes memory for each file.
        if content.count(_MEMBER_MARK) > 50 * limits.MAX_FILES_IN_ZIP:
            raise self._too_many()
        archive = ZipFile(io.BytesIO(content))
        size = sum(member.file_size for member in archive.infolist())
        self.unpacked += size
        limits.check_unpacked_size(size, len(content))
        limits.check_unpacked_size(self.unpacked, limits.MAX_UNPACKED_BYTES)
        if any(member.flag_bits & _ENCRYPTED for member in archive.infolist()):
            raise refusal(
                "encrypted", _("The file is protected by a password. Send it without one.")
            )
        return archive

    def members(self, archive: ZipFile) -> Iterator[tuple[str, ZipInfo]]:
        """Return the files sorted by name, without those that operating systems leave behind."""
        named = sorted(
            ((_name(member), member) for member in archive.infolist()), key=lambda p: p[0]
        )
        kept = [
            (name, member)
            for name, member in named
            if not member.is_dir()
            and not any(_is_system_file(part) for part in PurePosixPath(name).parts)
        ]
        self.files += len(kept)
        if self.files > limits.MAX_FILES_IN_ZIP:
            raise self._too_many()
        for _name_in_zip, member in kept:
            limits.check_file_size(member.file_size)
        return iter(kept)

    def _too_many(self) -> Exception:
        template = _("The zip holds more than %(limit)s files. Split it.")
        return limits.too_large(template, limit=limits.MAX_FILES_IN_ZIP)


def _is_system_file(part: str) -> bool:
    return part != ".." and part.startswith(_SYSTEM_FILES)


def _name(member: ZipInfo) -> str:
    """Decode a member's name. Russian Windows uses its console's code page without saying so."""
    if member.flag_bits & _UTF8_NAMES:
        return member.filename
    raw = member.filename.encode("cp437", errors="replace")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp866")
