import bz2
import gzip
import lzma
import tracemalloc

import pytest

from raycoord_exact import InputError, ReadLimits, read
from raycoord_exact.formats.models import parse
from raycoord_exact.formats.numerals import Numbers
from raycoord_exact.formats.solutions import read_solution
from raycoord_exact.formats.streams import read_chunks
from tests.formats.samples import lp, mps


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_a_bomb_is_refused_in_little_memory(tmp_path, compress):
    path = tmp_path / "bomb"
    path.write_bytes(compress(b" " * 2**22) * 1000)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"decompressed size .* --max-expansion"):
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 100 * 2**20
    finally:
        tracemalloc.stop()


def test_the_expansion_limit_can_be_raised(tmp_path):
    path = tmp_path / "padded.gz"
    path.write_bytes(gzip.compress(b" " * 2**20) * 40)
    assert sum(map(len, read_chunks(path, ReadLimits(max_expansion=2000)))) == 40 * 2**20


@pytest.mark.parametrize(
    "text", [lp("x >= 1e999999999999"), lp("1e-999999999999 x >= 1"), mps(columns=" x c1 1D999999")]
)
def test_a_huge_exponent_is_refused(text):
    with pytest.raises(InputError, match=r"line \d: the exponent .* --max-exponent"):
        parse(text)


def test_many_large_exponents_are_refused_together():
    with pytest.raises(InputError, match="exponents written out"):
        parse(lp(objective=" + ".join(f"{k}e99999 x{k}" for k in range(1, 2000))))


@pytest.mark.parametrize(
    ("limit", "enough"), [("bytes", len(lp("x >= 1.25e7"))), ("digits", 6), ("exponent", 7)]
)
def test_each_limit_is_an_option(raycoord, tmp_path, limit, enough):
    path = tmp_path / "model.lp"
    path.write_text(lp("x >= 1.25e7"))
    assert raycoord("solve", path, f"--max-{limit}", enough).status == 0
    run = raycoord("solve", path, f"--max-{limit}", enough - 1)
    assert run.status == 2
    assert f"--max-{limit}" in run.err


def test_solutions_keep_to_the_limits(tmp_path):
    (tmp_path / "answer").write_text("x 12345\n")
    with pytest.raises(InputError, match=r"line 1: .* --max-digits"):
        read_solution(tmp_path / "answer", parse(lp()), limits=ReadLimits(max_digits=4))


@pytest.mark.parametrize("value", [0, -1, 1.5, "9", True])
def test_a_limit_is_a_positive_integer(value):
    with pytest.raises(InputError, match="max_digits"):
        ReadLimits(max_digits=value)


def test_the_table_of_parsed_numbers_does_not_grow_with_the_file():
    numbers = Numbers(ReadLimits())
    assert all(2 * numbers[f"{k}.5"] == 2 * k + 1 for k in range(20_000))
    assert len(numbers) < 5000
