"""Guesses the code page of text that is not Unicode."""

from __future__ import annotations

import re

_CANDIDATES = ("cp1252", "cp1251", "koi8-r", "cp866")
_WORD = re.compile(rb"[A-Za-z]?[\x80-\xff]+[A-Za-z]?")
_WORDS_SAMPLED = 2000
_COMMON_RUSSIAN = "оеаинтсрвлкмдпух"
_COMMON_WESTERN = "éèàüöäßñçáíóúê"
_TYPOGRAPHY = "\xa0–—‘’“”«»°€©×·"


def likeliest_code_page(content: bytes | bytearray) -> str:
    """The page in which the non-ASCII words look most like Russian or a Western language."""
    matches = zip(range(_WORDS_SAMPLED), _WORD.finditer(content), strict=False)
    words = [match[0][:80] for _, match in matches]
    possible = [page for page in _CANDIDATES if _decodes(content, page)]
    return max(possible, key=lambda page: sum(_likeness(word.decode(page)) for word in words))


def _decodes(content: bytes | bytearray, page: str) -> bool:
    try:
        content.decode(page)
    except UnicodeDecodeError:
        return False
    return True


def _likeness(word: str) -> int:
    """Accented letters stand among ASCII ones; Cyrillic letters stand apart from them."""
    among_ascii = word[0].isascii() or word[-1].isascii()
    score = 0
    for character in word:
        small = character.lower()
        if character in _TYPOGRAPHY:
            score += 3
        elif "а" <= small <= "я" or small == "ё":
            score += 0 if among_ascii else 1 + 2 * (small in _COMMON_RUSSIAN) + (small == character)
        elif not character.isalpha():
            score -= 3
        elif among_ascii and not character.isascii():
            score += 2 + 2 * (small in _COMMON_WESTERN)
    return score
