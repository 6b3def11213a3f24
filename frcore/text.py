"""The one place that reads users' files."""

from __future__ import annotations

import codecs
import os
import stat

from frcore.errors import FrcoreError

MAX_BYTES = 20_000_000

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes([*range(1, 9), *range(14, 26), *range(28, 32)])


def read_text(path: str | os.PathLike[str], max_bytes: int = MAX_BYTES) -> str:
    """The text of a file, whatever its encoding, with every line ending as a newline."""
    name = os.fspath(path)
    text = _decode(_read_bytes(name, max_bytes))
    if text is None:
        raise FrcoreError(
            f"{name} is not a text file", hint="If it is an archive, unpack it; otherwise save it as plain text."
        )
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _read_bytes(name: str, max_bytes: int) -> bytes:
    try:
        # Look before opening: opening a pipe blocks, and opening a device can act on it.
        mode = os.stat(name).st_mode
        if stat.S_ISDIR(mode):
            raise FrcoreError(f"{name} is a directory, not a file")
        if not stat.S_ISREG(mode):
            raise FrcoreError(f"{name} is a device, pipe or socket, not a regular file")
        with open(name, "rb") as stream:
            data = stream.read(max_bytes + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise FrcoreError(f"the file {name} does not exist") from None
    except OSError as error:
        raise FrcoreError(f"cannot read {name}: {error.strerror}") from None
    except ValueError:
        raise FrcoreError(f"{name!r} is not a valid file name") from None
    if len(data) > max_bytes:
        raise FrcoreError(f"{name} is larger than the file size limit of {max_bytes:,} bytes")
    return data


def _decode(data: bytes) -> str | None:
    wide = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if wide:
        try:
            data = data.decode(wide).encode()
        except UnicodeError:
            return None
    if b"\0" in data or len(data) - len(data.translate(None, _CONTROLS)) > 2 + len(data) // 50:
        return None
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode()
    except UnicodeError:
        pass
    # Files edited on several machines mix encodings, so each line is judged alone.
    return "".join(map(_decode_line, data.splitlines(keepends=True)))


def _decode_line(line: bytes) -> str:
    for encoding in ("utf-8", "cp1252"):
        try:
            return line.decode(encoding)
        except UnicodeError:
            continue
    return line.decode("latin-1")


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly-ASCII text in UTF-16 has a zero in every second byte."""
    sample = data[:4096]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if odd > len(sample) // 4 and even <= odd // 10:
        return "utf-16-le"
    if even > len(sample) // 4 and odd <= even // 10:
        return "utf-16-be"
    return None
