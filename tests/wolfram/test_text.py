import os

import pytest

from frcore.errors import FrcoreError
from frcore.text import read_text


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_endings(tmp_path, encoding, ending):
    text = '(* Universität “x” *)\nname = "SM";\n'
    (tmp_path / "m.fr").write_bytes(text.replace("\n", ending).encode(encoding))
    assert read_text(tmp_path / "m.fr") == text


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "does not exist"),
        (os.mkdir, "directory"),
        (os.mkfifo, "pipe"),
        (lambda path: path.write_bytes(bytes(range(64))), "not a text file"),
        (lambda path: path.write_text("x" * 101), "larger than"),
    ],
)
def test_what_cannot_be_read(tmp_path, make, cause):
    make(tmp_path / "m.fr")
    with pytest.raises(FrcoreError, match=cause):
        read_text(tmp_path / "m.fr", max_bytes=100)
