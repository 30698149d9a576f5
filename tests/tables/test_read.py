import io
import struct
import zipfile

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from partscount.findings import InputError
from partscount.tables.read import parse_sheets


def rows(content, encoding=None):
    return parse_sheets(content if isinstance(content, bytes) else content.encode(), "f", encoding)[0].cells.rows()


def fault(content, encoding=None):
    with pytest.raises(InputError) as raised:
        rows(content, encoding)
    return [(finding.code, finding.line) for finding in raised.value.findings]


def workbook(*cells):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet("Empty")
        sheet = book.add_worksheet("Data")
        for cell in cells:
            sheet.write(*cell)
    return stream.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize(("separator", "end"), [(";", "\r\n"), ("\t", "\n"), ("|", "\r")])
def test_encodings_separators_and_line_ends(encoding, separator, end):
    text = "Ref;Value\n\nC1,C2; 4,7µF ±5%\n".replace(";", separator).replace("\n", end)
    assert rows(text.encode(encoding)) == [(1, "Ref", "Value"), (3, "C1,C2", "4,7µF ±5%")]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1251", "Обозначение;Наименование\nR1;Резистор постоянный\nC1;Конденсатор керамический"),
        ("cp932", "部品番号;品名\nR1;チップ抵抗器\nC1;積層セラミックコンデンサ"),
        ("gb18030", "位号;名称\nR1;贴片电阻\nC1;贴片陶瓷电容"),
    ],
)
def test_other_code_pages(encoding, text):
    assert [";".join(row[1:]) for row in rows(text.encode(encoding))] == text.split("\n")


def test_one_column_with_decimal_commas():
    assert rows("time\n605,44\n12\n1009,3\n") == [(1, "time"), (2, "605,44"), (3, "12"), (4, "1009,3")]
    assert rows("time,censored\n6,0\n")[1] == (2, "6", "0")
    assert rows("time;censored\n6,5;0\n7,5;1\n")[1] == (2, "6,5", "0")


def test_lines_are_those_of_an_editor():
    assert rows('sep=;\na;b\n"x\ny";1\nz;2') == [(2, "a", "b"), (3, "x\ny", "1"), (5, "z", "2")]


def test_inch_marks_that_are_not_doubled():
    found = rows('"a";"b";"c"\n"0.1" header";"pitch 0.1"";"J1"\n"x";"y";"J2"\n')
    assert found[1:] == [(2, '0.1" header', 'pitch 0.1"', "J1"), (3, "x", "y", "J2")]


def test_an_open_quote_never_swallows_the_rest():
    assert fault('a,b\n1,"x\n2,y\n') == [("bad-csv", 2)]


def test_aligned_columns():
    text = "Partlist\n\nQty Value      Parts\n2   1 k        R1, R2\n1              J1\n1   4,7u 16V X C1\n"
    assert rows(text)[1:] == [
        (3, "Qty", "Value", "Parts"),
        (4, "2", "1 k", "R1, R2"),
        (5, "1", "", "J1"),
        (6, "1", "4,7u 16V X", "C1"),
    ]


def test_a_spreadsheet_keeps_mixed_columns_small_numbers_and_row_numbers():
    content = workbook(("B3", 1050170001), ("B4", "0603"), ("B5", 2.5e-11), ("B7", "LM358"))
    found = [(row[0], row[-1]) for row in rows(content)]
    assert found == [(3, "1050170001"), (4, "0603"), (5, "2.5e-11"), (7, "LM358")]


def test_a_title_above_the_heading():
    sheet = parse_sheets(b"Field returns\n\nTime,Censored\n5,no\n", "f")[0]
    assert sheet.from_heading("time").under_first_row().to_dicts() == [{"line": 4, "time": "5", "censored": "no"}]


def test_refusals():
    assert fault(workbook(("A1", "a"), ("XFD1048576", "b"))) == [("too-large", None)]
    assert fault(workbook(("A1", "a"))[:900]) == [("unreadable-file", None)]
    assert fault("," * 3000) == [("too-large", None)]
    assert fault(b"a,b\n1,\x002,3,4,5,6,7") == [("unreadable-file", None)]
    assert fault("a,b", "no-such-encoding") == [("bad-encoding", None)]


@given(st.binary(max_size=60) | st.text(',;\t|"\n\r a1µ', max_size=60).map(str.encode))
def test_any_bytes_give_rows_or_a_finding(content):
    try:
        lines = [row[0] for row in rows(content)]
    except InputError as raised:
        assert raised.findings[0].file == "f"
    else:
        assert lines == sorted(set(lines))


@pytest.mark.parametrize("odd_row", ["", "x", '"a ""b"", c",', '"two\nlines",1', "1,2,3"])
def test_a_long_file_is_read_as_a_short_one_is(odd_row):
    short = rows(f"a,b\n{odd_row}\nz,9\n")
    long = rows("a,b\n" * 401 + f"{odd_row}\nz,9\n")
    assert [(line - 400, *cells) for line, *cells in long[400:]] == short


def ods(rows):
    content, kind = io.BytesIO(), "urn:oasis:names:tc:opendocument:xmlns"
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content xmlns:office="{kind}:office:1.0" xmlns:table="{kind}:table:1.0">'
            f'<table:table table:name="a">{rows}</table:table></office:document-content>',
        )
    return content.getvalue()


@given(st.text(',," \t\u00a0\ufeffa1', max_size=10), st.sampled_from(",\t"))
def test_any_row_of_a_long_file_is_read_as_in_a_short_one(odd_row, separator):
    def last_rows(length):
        lines = ["a,b,c,d"] * length + [odd_row, "e,f,g,h"]
        try:
            return [row[1:] for row in rows("\n".join(lines).replace(",", separator))[length:]]
        except InputError as refusal:
            return [(finding.code, finding.line - length) for finding in refusal.findings]

    assert last_rows(400) == last_rows(40)


def test_a_far_value_is_refused_in_every_kind_of_spreadsheet():
    value = '<table:table-cell office:value-type="float" office:value="7"/>'
    gap = '<table:table-cell table:number-columns-repeated="1000"/>'
    first = f"<table:table-row>{value}{gap}</table:table-row>"
    empty = f'<table:table-row table:number-rows-repeated="1000000">{gap}</table:table-row>'
    assert rows(ods(first + empty)) == [(1, "7")]
    assert fault(ods(f"{first}{empty}<table:table-row>{gap}{value}</table:table-row>")) == [("too-large", None)]
    assert fault(workbook(("A1", "a"), ("Z1000000", "b"))) == [("too-large", None)]
    number_in_last_cell = struct.pack("<5Hd", 0x203, 14, 65535, 255, 0, 7.0)
    assert fault(b"\xd0\xcf\x11\xe0" + number_in_last_cell) == [("too-large", None)]
