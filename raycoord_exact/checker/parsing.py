"""Reads VIPR text into plain data. It judges the form of a certificate, never its logic."""

from __future__ import annotations

from urllib.parse import unquote

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.checker.constraints import (
    AT_LEAST,
    AT_MOST,
    EQUAL,
    Constraint,
    Rejected,
    Vector,
)
from raycoord_exact.checker.statement import Claim, Reason, Solution, Statement, Step
from raycoord_exact.checker.values import Values, read_indices
from raycoord_exact.checker.words import Words, quoted
from raycoord_exact.errors import InputError
from raycoord_exact.formats.limits import ReadLimits

_FORMAT_VERSION = 1
_SENSES = {b"G": AT_LEAST, b"E": EQUAL, b"L": AT_MOST}
_PLAIN_REASONS = {b"asm": Reason("asm"), b"sol": Reason("sol")}
_SHARED_TERMS = 8


class Parser:
    """Call ``statement``, ``claim`` and ``step_count`` in this order, then ``step`` for each."""

    def __init__(self, words: Words, limits: ReadLimits) -> None:
        self._words = words
        self._values = Values(limits)
        self._notes: dict[bytes, list[bytes]] = {}

    def statement(self) -> Statement:
        """Everything up to the end of ``CON``."""
        self._read_notes()
        self._choice(b"VER")
        self._choice(b"1.0", b"1.1")
        names = [self._name(word) for word in self._words.take(self._section(b"VAR"))]
        integers = read_indices(self._words.take(self._section(b"INT")), len(names))
        self._choice(b"OBJ")
        direction = 1 if self._choice(b"min", b"max") == b"min" else -1
        objective = self._vector(self._word(), len(names))
        count = self._section(b"CON")
        if self._values.count(self._word()) > count:
            raise Rejected("CON declares more bounds than constraints")
        named = [self._constraint(len(names), objective) for _ in range(count)]
        return Statement(
            names=names,
            integers=frozenset(integers),
            direction=direction,
            objective=objective,
            constant=self._constant(),
            constraints=[constraint for _, constraint in named],
            labels=[f"constraint {i} ({self._name(name)})" for i, (name, _) in enumerate(named)],
        )

    def claim(self, statement: Statement) -> Claim:
        """``RTP`` and ``SOL``."""
        size = len(statement.names)
        self._choice(b"RTP")
        infeasible = self._choice(b"infeas", b"range") == b"infeas"
        lower, upper = (None, None) if infeasible else (self._end(b"-inf"), self._end(b"inf"))
        ray = self._ray(size)
        if ray is not None and (infeasible or lower is not None or upper is not None):
            raise Rejected("a ray needs RTP range -inf inf")
        solutions = [
            Solution(self._name(self._word()), self._vector(self._word(), size))
            for _ in range(self._section(b"SOL"))
        ]
        return Claim(infeasible, lower, upper, ray, solutions)

    def step_count(self) -> int:
        """The line that opens ``DER``."""
        return self._section(b"DER")

    def step(self, index: int, statement: Statement) -> Step:
        """The derivation with this index. Whatever it cites has a smaller one."""
        name, stated = self._constraint(len(statement.names), statement.objective)
        reason = self._reason(index)
        brace, last_use = self._words.take(2)
        if brace != b"}":
            raise Rejected(f"expected }} but found {quoted(brace)}")
        if (rest := self._words.rest_of_line()) and rest != [b"global"]:
            raise Rejected(f"{quoted(b' '.join(rest))} follows the step")
        return Step(name, stated, reason, -1 if last_use == b"-1" else read_indices([last_use])[0])

    def _constraint(self, size: int, objective: Vector) -> tuple[bytes, Constraint]:
        name, sense, side, count = self._words.take(4)
        if sense not in _SENSES:
            raise Rejected(f"expected G or E or L but found {quoted(sense)}")
        left = objective if count == b"OBJ" else self._vector(count, size)
        return name, Constraint(left, _SENSES[sense], self._values.number(side))

    def _reason(self, index: int) -> Reason:
        brace, rule = self._words.take(2)
        if brace != b"{":
            raise Rejected(f"expected {{ but found {quoted(brace)}")
        if rule in _PLAIN_REASONS:
            return _PLAIN_REASONS[rule]
        if rule == b"uns":
            return Reason("uns", cited=read_indices(self._words.take(4), index))
        if rule not in (b"lin", b"rnd"):
            raise Rejected(f"{quoted(rule)} is not a rule")
        [word] = self._words.take(1)
        if word == b"incomplete":
            raise Rejected(
                "'lin incomplete' gives no multipliers; complete the proof with viprcomp"
            )
        if word == b"weak" and rule == b"lin":
            bounds = self._local_bounds(index)
            return Reason("lin weak", self._multipliers(self._word(), index), bounds)
        return Reason(rule.decode(), self._multipliers(word, index))

    def _local_bounds(self, index: int) -> list[int]:
        """Only the cited constraint counts; the kind, variable and value merely repeat it."""
        cited = []
        for _ in range(self._section(b"{")):
            self._choice(b"L", b"U")
            variable, constraint, value = self._words.take(3)
            read_indices([variable])
            self._values.number(value)
            cited += read_indices([constraint], index)
        self._choice(b"}")
        return cited

    def _multipliers(self, count: bytes, index: int) -> Vector:
        pairs = self._words.take(2 * self._values.count(count))
        return self._values.vector(pairs, index)

    def _vector(self, count: bytes, size: int) -> Vector:
        pairs = self._words.take(2 * self._values.count(count))
        if len(pairs) <= 2 * _SHARED_TERMS:
            return self._values.shared_vector(tuple(pairs), size)
        return self._values.vector(pairs, size)

    def _read_notes(self) -> None:
        """Our header comments count only after the line that announces them."""
        for key, *values in filter(None, self._words.comments()):
            if key == b"raycoord-certificate" or (self._notes and key in (b"constant", b"ray")):
                if key in self._notes or not values:
                    raise Rejected(f"the comment {quoted(key)} is empty or repeated")
                if not self._notes:
                    self._require_known_version(values[0])
                self._notes[key] = values

    def _require_known_version(self, word: bytes) -> None:
        if (version := read_indices([word])[0]) > _FORMAT_VERSION:
            raise InputError(
                f"certificate format {version} is newer than this raycoord-exact reads "
                f"({_FORMAT_VERSION}); upgrade it"
            )

    def _constant(self) -> fmpq | None:
        if b"constant" in self._notes:
            return fmpq(self._values.number(b" ".join(self._notes[b"constant"])))
        return ZERO if self._notes else None

    def _ray(self, size: int) -> Vector | None:
        if b"ray" not in self._notes:
            return None
        count, *pairs = self._notes[b"ray"]
        if len(pairs) != 2 * self._values.count(count):
            raise Rejected("the ray does not have the number of entries it declares")
        return self._values.vector(pairs, size)

    def _end(self, infinite: bytes) -> fmpq | None:
        word = self._word()
        return None if word == infinite else fmpq(self._values.number(word))

    def _name(self, word: bytes) -> str:
        name = word.decode(errors="replace")
        return unquote(name) if self._notes else name

    def _section(self, keyword: bytes) -> int:
        self._choice(keyword)
        return self._values.count(self._word())

    def _choice(self, *allowed: bytes) -> bytes:
        if (word := self._word()) not in allowed:
            raise Rejected(f"expected {b' or '.join(allowed).decode()} but found {quoted(word)}")
        return word

    def _word(self) -> bytes:
        return self._words.take(1)[0]
