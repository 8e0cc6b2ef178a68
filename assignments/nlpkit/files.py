"""Reads text files however an editor or operating system saved them."""

import codecs
import unicodedata
from pathlib import Path

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class FormatError(ValueError):
    """A file is not in the format that its reader expects."""


def read_text(path: str | Path, encoding: str | None = None) -> str:
    """The text of a file, with "\\n" line ends and no byte-order mark.

    UTF-8 and marked UTF-16 or UTF-32 are recognised. A legacy code page needs `encoding`,
    because a wrong guess would silently change the words.
    """
    data = Path(path).read_bytes()
    marked = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or "utf-8"
    try:
        text = data.decode(encoding)
    except LookupError:
        raise FormatError(f"There is no encoding {encoding!r}. Try cp1252 or latin-1.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FormatError(
            f"{path}, line {line}: byte 0x{data[error.start]:02x} is not {encoding.upper()}, so "
            "the file is probably in a legacy code page. Save it as UTF-8, or name its "
            "encoding (cp1252, for example)."
        ) from None
    if "\0" in text:
        raise FormatError(
            f"{path} holds NUL bytes, so it is UTF-16 without a byte-order mark, or not text. "
            "Save it as UTF-8, or name its encoding (utf-16-le, for example)."
        )
    # Files joined with `cat` keep their marks; DOS tools end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    # macOS may write é as e and a separate accent, which would be another word.
    text = unicodedata.normalize("NFC", text)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def read_lines(path: str | Path, encoding: str | None = None) -> list[str]:
    """The lines of a file, stripped, without the blank ones."""
    lines = (line.strip() for line in read_text(path, encoding).split("\n"))
    return [line for line in lines if line]
