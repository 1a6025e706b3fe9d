"""The same model and solution, saved in the ways that people really save them."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zipfile

import pytest

from raycoord_exact import FormatWarning, InputError, Problem, read
from raycoord_exact.formats.models import FORMATS, render
from raycoord_exact.formats.solutions import read_solution
from tests.formats.samples import DATA, everyday, lp

pytestmark = pytest.mark.filterwarnings("error::raycoord_exact.FormatWarning")


def typeset(text):
    text = re.sub(r"(?<= )-(?=[ 0-9i])(?! objective)", "−", text)
    return text.replace("<=", "≤").replace(">=", "≥")


WAYS = {
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: re.sub(" +", "\t", text).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "no-break spaces in cp1252": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "blank lines": lambda text: ("\n" + text).replace("\n", " \n\t\n").encode(),
    "indented": lambda text: re.sub("(?m)^", "    ", text).encode(),
    "flush left": lambda text: re.sub("(?m)^ +", "", text).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "typeset": lambda text: typeset(text).encode(),
    "gz": lambda text: gzip.compress(text.encode()),
    "gz in two members": lambda text: b"".join(
        gzip.compress(part.encode()) for part in (text[:50], text[50:])
    ),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz of utf-16": lambda text: lzma.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("way", WAYS)
def test_models(tmp_path, way):
    problem = everyday(maximize=True, constant=-2)
    for format, name in (("lp", "wrong.mps"), ("mps", "bare")):
        (tmp_path / name).write_bytes(WAYS[way](render(problem, format)))
        assert read(tmp_path / name) == problem


@pytest.mark.parametrize("way", WAYS)
def test_solutions(tmp_path, way):
    problem = read(DATA / "solutions" / "mixed.lp")
    for clean in (DATA / "solutions").glob("mixed.*.sol"):
        (tmp_path / "saved").write_bytes(WAYS[way](clean.read_text()))
        assert read_solution(tmp_path / "saved", problem) == read_solution(clean, problem)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_any_letter_case(tmp_path, format, case):
    problem = everyday(maximize=True, ranged=False)
    (tmp_path / "model").write_text(case(render(problem, format)))
    assert read(tmp_path / "model").data == problem.data


@pytest.mark.parametrize(
    ("page", "names"),
    [
        *((page, ("цена", "Объём_1")) for page in ("cp1251", "koi8-r", "cp866")),
        *((page, ("СЫРЬЕ", "ТРУД")) for page in ("cp1251", "koi8-r", "cp866")),
        ("cp1251", ("х1", "х2")),
        ("cp1252", ("größe", "café")),
    ],
)
def test_names_in_a_code_page_are_guessed_aloud(tmp_path, page, names):
    path = tmp_path / "model.lp"
    path.write_bytes(lp(f"{names[0]} >= 1", objective=" + ".join(names)).encode(page))
    with pytest.warns(FormatWarning, match=f"read as {page}"):
        assert read(path).variable_names == names
    assert read(path, encoding=page).variable_names == names


@pytest.mark.parametrize("page", ["cp1251", "koi8-r", "cp866"])
def test_comments_in_a_code_page_need_no_warning(tmp_path, page):
    path = tmp_path / "model.lp"
    path.write_bytes(lp("x >= 1 \\ Ещё одно ограничение").encode(page))
    assert read(path) == Problem([1], [[1]], row_lower=1, variable_names=["x"])


@pytest.mark.parametrize("page", ["cp1251", "koi8-r", "cp866"])
def test_the_models_names_settle_a_solutions_code_page(tmp_path, page):
    (tmp_path / "answer").write_bytes("Щ 2".encode(page))
    assert read_solution(tmp_path / "answer", Problem([1], variable_names=["Щ"])).point == (2,)


def test_a_dash_in_a_code_page_is_a_minus(tmp_path):
    path = tmp_path / "model.lp"
    for page, remark in (("cp1252", "coût"), ("cp1251", "ограничение")):
        path.write_bytes(lp(f"x –y >= –1 \\ {remark}").encode(page))
        assert read(path).rows[0][1:3] == ({"x": 1, "y": -1}, -1)


def test_standard_input(monkeypatch):
    content = gzip.compress(render(everyday(), "mps").encode())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert read("-") == everyday()


def zipped():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("model.lp", lp())
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (bytes(range(256)), "binary data"),
        (zipped(), "zip archive"),
        (gzip.compress(lp().encode())[:-9], "cut short"),
        (gzip.compress(lp().encode())[:-8] + b"12345678", "damaged"),
        (lzma.compress(lp().encode())[:20] + b"x" * 60, "damaged"),
        (lp().encode("utf-16")[:-1], "not valid utf-16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damaged_files_are_refused_by_name(tmp_path, content, message):
    (tmp_path / "model.lp").write_bytes(content)
    with pytest.raises(InputError, match=rf"model\.lp.*{message}"):
        read(tmp_path / "model.lp")


def test_bad_arguments(tmp_path):
    model = DATA / "solutions" / "mixed.lp"
    for path, options, message in (
        (tmp_path / "absent", {}, "no such file"),
        (tmp_path, {}, "folder"),
        (3, {}, "give a file name"),
        (model, {"encoding": "klingon"}, "encoding='klingon'"),
        (model, {"format": "xml"}, "format='xml'"),
        (model, {"format": "mps"}, "line 1: expected NAME or ROWS"),
        (model, {"limits": 5}, "must be a ReadLimits"),
    ):
        with pytest.raises(InputError, match=message):
            read(path, **options)
