"""Guesses the code page of text that is not Unicode."""

from __future__ import annotations

import re
from collections.abc import Iterator

_CANDIDATES = {"cp1252": 7, "cp1251": 7, "koi8-r": 0, "cp866": 0}
"""Each page, and its head start on every word: Windows saves the first two."""
_WORD = re.compile(rb"[A-Za-z ]?[\x80-\xff]+[A-Za-z ]?")
_WORDS_SAMPLED = 2000
_RUSSIAN = "ёъфэщцюшжхйчбзгьыяупдмклврстниаео"
"""From the rarest letter to the most common."""
_COMMON_WESTERN = "éèàüöäßñçáíóúê"
_TYPOGRAPHY = "\xa0–—‘’“”«»°€©×·"


def likeliest_code_page(content: bytes | bytearray) -> str:
    """The page in which the non-ASCII words look most like Russian or a Western language."""
    matches = zip(range(_WORDS_SAMPLED), _WORD.finditer(content), strict=False)
    words = [match[0][:80] for _, match in matches]
    possible = [page for page in _CANDIDATES if _decodes(content, page)]
    return max(
        possible,
        key=lambda page: sum(_CANDIDATES[page] + _likeness(word.decode(page)) for word in words),
    )


def other_readings(text: str, page: str) -> Iterator[str]:
    """What the bytes that gave ``text`` in ``page`` say in each other page that fits them."""
    content = text.encode(page)
    for other in _CANDIDATES:
        if other != page and _decodes(content, other):
            yield content.decode(other)


def _decodes(content: bytes | bytearray, page: str) -> bool:
    try:
        content.decode(page)
    except UnicodeDecodeError:
        return False
    return True


def _likeness(word: str) -> int:
    """Accented letters stand among ASCII ones; Cyrillic letters stand apart from them."""
    among_ascii = any(end.isascii() and end.isalpha() for end in (word[0], word[-1]))
    score = 0
    for character in word:
        small = character.lower()
        if character == "\xa0":
            score += 0 if " " in word else 50
        elif character in _TYPOGRAPHY:
            score += 30
        elif small in _RUSSIAN:
            score += 0 if among_ascii else 10 + _RUSSIAN.index(small) + 4 * (small == character)
        elif character.isascii():
            continue
        elif not character.isalpha():
            score -= 30
        elif among_ascii:
            score += 40 if small in _COMMON_WESTERN else 20
    return score
