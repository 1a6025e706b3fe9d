"""From the bytes that people save to lines of text."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from raycoord_exact.errors import InputError
from raycoord_exact.files import PathLike
from raycoord_exact.formats.code_pages import likeliest_code_page
from raycoord_exact.formats.limits import ReadLimits
from raycoord_exact.formats.streams import display_name, read_chunks

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"
_BLOCK = 2**20


class Decoded(NamedTuple):
    """A file's text, and the code page that had to be guessed for it, if any."""

    text: str
    guessed: str | None = None


def read_text(path: PathLike, limits: ReadLimits, encoding: str | None = None) -> Decoded:
    """Decompress and decode a file."""
    content = bytearray()
    for chunk in read_chunks(path, limits):
        if b"\0" * 8 in chunk:
            raise InputError("it holds binary data, not text", display_name(path))
        content += chunk
    try:
        return decode(content, encoding)
    except InputError as error:
        raise InputError(error.cause, display_name(path), error.line) from None


def decode(content: bytes | bytearray, encoding: str | None = None) -> Decoded:
    """Trust ``encoding``, then a byte-order mark, then UTF-8; guess a code page only after that."""
    known = encoding or _evident_encoding(bytes(content[:4096]))
    try:
        text = content.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"encoding={encoding!r} is not known; try utf-8 or cp1251") from None
    except UnicodeError as error:
        if known:
            line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"the text is not valid {known}", line=line) from None
        page = likeliest_code_page(content)
        return Decoded(_require_text(content.decode(page)), page)
    return Decoded(_require_text(text))


def _require_text(text: str) -> str:
    if "\0" in text:
        raise InputError("it holds binary data, not text")
    return text


def _evident_encoding(head: bytes) -> str | None:
    """Unmarked UTF-16 shows in the zero byte that comes with each ASCII character."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if 16 * max(even, odd) > len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def tidy(text: str) -> str:
    """One kind of line end, and none of the invisible marks that editors leave."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = re.sub("[\u2028\u2029]", "\n", re.sub(f"[{_INVISIBLE}]", "", text))
    return text.rstrip("\x1a")


def lines_of(text: str) -> Iterator[str]:
    """The lines of tidy text, split a block at a time so that they are never all in memory."""
    start = 0
    while (end := text.find("\n", start + _BLOCK)) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].removesuffix("\n").split("\n")


def quoted(text: str) -> str:
    """A piece of a file, short enough for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
