"""Past a limit the command refuses, within a cap on its memory and its processor time."""

import io
import resource
import subprocess
import sys
import zipfile
from functools import reduce

import pandas as pd
import pytest

from companies.readers import limits
from tests.readers.writers import as_ods, as_xlsx, as_zip

MOST_MEMORY, MOST_SECONDS = 1536 * limits.MEGABYTE, 30
TABLE = b"inn,year,1600\nA,2024,5\n"


def rewritten(content, part, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[part]
    return as_zip(parts | {part: parts[part].replace(old, new)})


def bomb():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as zip_, zip_.open("a", "w") as member:
        for _megabyte in range(200):
            member.write(b"0" * limits.MEGABYTE)
    return content.getvalue()


def far_cell():
    return rewritten(
        as_xlsx([[1], [2]]),
        "xl/worksheets/sheet1.xml",
        b'r="2"><c r="A2"',
        b'r="1048576"><c r="XFD1048576"',
    )


def repeated_row():
    repeated = b'<table:table-row table:number-rows-repeated="900000000">'
    return rewritten(as_ods([[1, 2]]), "content.xml", b"<table:table-row>", repeated)


def laughs():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    return f'<!DOCTYPE a [<!ENTITY e0 "ha">{entities}]><a>&e12;</a>'.encode()


def repeated_text():
    texts = pd.Categorical.from_codes([0] * 1_000_000, ["x" * 100_000])
    return pd.DataFrame({"name": texts}).to_parquet()


CASES = {
    "unpacked size": (bomb, "unpacks"),
    "files in a zip": (
        lambda: as_zip(dict.fromkeys(map(str, range(10_001)), TABLE)),
        "10000 files",
    ),
    "zips in zips": (lambda: reduce(lambda c, n: as_zip({n: c}), "abcd", TABLE), "3 levels"),
    "rows": (lambda: TABLE + b"1\n" * limits.MAX_ROWS, "rows"),
    "columns": (lambda: b"inn,year,1600" + b",x" * 3_000_000 + b"\nA,2024,5", "columns"),
    "a far cell": (far_cell, "columns"),
    "a repeated row": (repeated_row, "rows"),
    "a repeated text": (repeated_text, "unpacks"),
    "nested XML": (lambda: b"<a>" * 1_000_000, "levels deep"),
    "nested JSON": (lambda: b"[" * 1_000_000, "levels deep"),
    "a large document": (lambda: b"[" + b"{}," * 12_000_000, "32 MB"),
    "entities": (laughs, "entities"),
}


def capped_read(path):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))

    command = [sys.executable, "-m", "config.cli", "read", str(path)]
    return subprocess.run(command, preexec_fn=cap, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("case", CASES)
def test_past_a_limit(tmp_path, case):
    make, cause = CASES[case]
    (tmp_path / "file").write_bytes(make())
    result = capped_read(tmp_path / "file")
    assert (result.returncode, result.stderr.count("\n")) == (1, 1), result.stderr
    assert cause in result.stderr


def test_a_file_that_is_too_large_is_not_even_opened(tmp_path):
    with (tmp_path / "file").open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    assert "larger than 2048 MB" in capped_read(tmp_path / "file").stderr


def test_an_ordinary_file_is_read_under_the_same_cap(tmp_path):
    (tmp_path / "file").write_bytes(TABLE)
    assert capped_read(tmp_path / "file").returncode == 0
