"""Facts about every term of a sequence that obeys a linear recurrence, from its first terms.

Each function takes at least ``2 d`` terms of a sequence known to obey some recurrence of order
``d`` with rational coefficients. ``True`` is a proof; ``False`` means only that none was found.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, zip_longest
from typing import Any

from flint import acb_mat, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.arithmetic.surds import Real, coefficients, enclosure, sign

_PRECISION = 192
_LONGEST_ORBIT = 2000
_DOUBLE_ROOT_AT_ONE = fmpq_poly([1, -2, 1])


def stays_positive(terms: Sequence[Real], *, strictly: bool = True) -> bool:
    """Whether every term is above zero or, if not ``strictly``, at least zero."""
    if any(sign(term) < strictly for term in reversed(terms)):
        return False
    if all(term == terms[0] for term in terms):
        return True
    polynomial = _tail_polynomial(terms)
    if polynomial.degree() <= 1:
        return True  # The tail is zero or geometric, and two of its terms have been seen.
    if polynomial % _DOUBLE_ROOT_AT_ONE == 0:
        return stays_positive(_differences(terms), strictly=False)
    with ctx.workprec(_PRECISION):
        weights = _mode_weights(tuple(int(c) for c in polynomial.numer().coeffs()))
        if weights is None:
            return False
        window = acb_mat([[enclosure(term)] for term in terms[-polynomial.degree() :]])
        leading, *others = (weights * window).entries()
        return bool(leading.real > sum(abs(mode) for mode in others))


def _keeps_its_sign(terms: Sequence[Real]) -> bool:
    """Whether every term is positive, or every term is negative."""
    return stays_positive([term * sign(terms[0]) for term in terms])


def _differences(terms: Sequence[Real]) -> list[Real]:
    """Each term less the one before it."""
    return [after - before for before, after in pairwise(terms)]


def is_never_periodic(terms: Sequence[Real]) -> bool:
    """A sequence ends up periodic only if its roots, zero aside, are simple roots of unity."""
    _, factors = _tail_polynomial(terms).numer().factor()
    return any(power > 1 or not factor.is_cyclotomic() for factor, power in factors)


def is_never_integer(terms: Sequence[Real]) -> bool:
    """Whether the rational part is never an integer, or the factor of some root never vanishes."""
    rational, *irrational = _components(terms)
    return any(map(_keeps_its_sign, irrational)) or _stays_fractional(rational)


def _components(terms: Sequence[Real]) -> list[tuple[fmpq, ...]]:
    """One rational sequence for each root. All obey every rational recurrence of the whole."""
    return list(zip_longest(*map(coefficients, terms), fillvalue=ZERO))


def _tail_polynomial(terms: Sequence[Real]) -> Any:
    """The monic polynomial of the shortest recurrence, less its roots at zero.

    What a trial recurrence leaves over obeys one of order ``d`` too, so ``d`` zeros prove it zero.
    """
    order = len(terms) // 2
    hankel: Any = fmpq_mat(
        [list(part[t : t + order + 1]) for part in _components(terms) for t in range(order)]
    )
    echelon, rank = hankel.rref()
    lower = [-echelon[k, rank] for k in range(rank)]
    while lower and not lower[0]:
        del lower[0]
    return fmpq_poly([*lower, 1])


@lru_cache(maxsize=64)
def _mode_weights(polynomial: tuple[int, ...]) -> Any:
    """The matrix that splits consecutive terms into geometric modes, the dominant one first.

    ``None`` unless the roots are simple and a positive real one exceeds all others in size. Then
    a dominant mode that outweighs the others once does so for ever. Real roots come back from FLINT
    with an imaginary part of exactly zero.
    """
    found: Any = fmpq_poly(list(polynomial)).complex_roots()
    if any(multiplicity > 1 for _, multiplicity in found):
        return None
    leading, *others = sorted((root for root, _ in found), key=lambda root: -abs(root).mid())
    if not leading.imag.is_zero() or not all(leading.real > abs(root) for root in others):
        return None
    powers: Any = acb_mat([[root**t for root in (leading, *others)] for t in range(len(found))])
    return powers.inv(nonstop=True)


def _stays_fractional(terms: Sequence[fmpq]) -> bool:
    if any(term.q == 1 for term in terms):
        return False
    factors = [-c for c in _tail_polynomial(terms).coeffs()[:-1]]
    window = terms[-len(factors) :]
    if all(factor.q == 1 for factor in factors):
        return _orbit_avoids_zero(factors, window)
    primes = (p for p, _ in factors[-1].q.factor_smooth(16) if p.bit_length() < 64 and p.is_prime())
    return any(_denominators_grow(factors, window, prime) for prime in primes)


def _orbit_avoids_zero(factors: Sequence[fmpq], window: Sequence[fmpq]) -> bool:
    """With integer factors the fractional parts form a finite orbit, which is simply followed."""
    state = [term - term.floor() for term in window]
    seen = set()
    for _ in range(_LONGEST_ORBIT):
        if (key := tuple((x.p, x.q) for x in state)) in seen:
            return True
        seen.add(key)
        term = sum((factor * x for factor, x in zip(factors, state, strict=True)), ZERO)
        if term.q == 1:
            return False
        state = [*state[1:], term - term.floor()]
    return False


def _denominators_grow(factors: Sequence[fmpq], window: Sequence[fmpq], prime: fmpz) -> bool:
    """Whether each new term has ``prime`` in its denominator more often than the one before.

    Let the last factor have it ``rate`` times and the last term ``depth > 0`` times. If the factor
    ``age`` places back has it fewer than ``(age + 1) rate`` times and that term at most
    ``depth - age * rate`` times, the last product alone has the most, and the next window is alike.
    """
    rate, depth = _depth(factors[-1], prime), _depth(window[-1], prime)
    earlier = enumerate(zip(factors[-2::-1], window[-2::-1], strict=True), start=1)
    return depth > 0 and all(
        (not factor or _depth(factor, prime) < (age + 1) * rate)
        and _depth(term, prime) <= depth - age * rate
        for age, (factor, term) in earlier
    )


def _depth(value: fmpq, prime: fmpz) -> int:
    """How often ``prime`` divides the denominator, less how often the non-zero numerator."""
    side, step = (value.q, 1) if value.q % prime == 0 else (value.p, -1)
    depth = 0
    while side % prime == 0:
        side, depth = side // prime, depth + step
    return depth
