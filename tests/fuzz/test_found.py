"""One input of each kind that fuzzing has brought to light."""

import io
import zipfile

import openpyxl
import pytest
from charts import svg
from fuzz.test_fuzz import capped
from support import run

import perceptdocs
from perceptdocs.data.fields import read_field
from perceptdocs.data.tables import read_table

HUGE = "9" * 5000


def workbook(old, new):
    book = openpyxl.Workbook()
    for row in ([1, 2], [3, 4]):
        book.active.append(row)
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as before, zipfile.ZipFile(changed := io.BytesIO(), "w") as after:
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return changed.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"1,2\n3,1e308\n", "too large to work with"),
        (f"1,2\n3,4\n5,{HUGE * 20}x\n".encode(), "not a number"),
        (("1,2\n3,4\n5,1" + " " * 100_000 + "x\n").encode(), "not a number"),
        (b"1," * 20_000 + b"1\n" + b"1,2\n" * 6000, "too many"),
        (workbook(b'<row r="2"', b'<row r="4294967296"'), "more rows or cells than a sheet"),
    ],
    ids=["overflow", "digits", "spaces", "one wide row", "a far row"],
)
def test_tables(tmp_path, content, cause):
    (path := tmp_path / "table").write_bytes(content)
    with capped(), pytest.raises(ValueError, match=f"table.*{cause}"):
        read_field(read_table(path))


@pytest.mark.parametrize(
    "chart",
    [f'{{"mark": "bar", "width": {HUGE}}}', svg(f'<text y="9" style="font-size: {HUGE}px">a</text>')],
    ids=["spec", "svg"],
)
def test_thousands_of_digits_in_a_chart(chart):
    with pytest.raises(ValueError, match="thousands of digits"):
        perceptdocs.check(chart)


@pytest.mark.parametrize(("digits", "cause"), [(400, "too large a number"), (5000, "not valid TOML")])
def test_huge_settings(tmp_path, digits, cause):
    (tmp_path / "perceptdocs.toml").write_text(f"age = {'9' * digits}")
    assert cause in run("limits", cwd=tmp_path, status=2).stderr
