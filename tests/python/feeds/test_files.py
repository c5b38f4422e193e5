"""Any file becomes typed rows with their lines and faults, or is refused. No fishery is needed."""

import csv
import gzip
import io
import random
import re
import zipfile
from datetime import date
from pathlib import Path
from unittest import mock

import duckdb
import openpyxl
import pandas as pd
import pytest

from bycatch.database import connect
from bycatch.errors import BycatchError, FeedError, plain_failures
from bycatch.settings import FileSettings
from bycatch.sources.formats import delimited, open_table, regular, text
from bycatch.sources.formats.parquet import ParquetTable
from bycatch.sources.layout import Column, Layout
from loading import typed

DATA = Path(__file__).parent / "data"
COLUMNS = (
    Column("trip"),
    Column("day", "date", optional=True),
    Column("program", optional=True),
    Column("hooks", "number", may_be_empty=True),
)
HEADER = ["trip", "day", "program", "hooks"]
DAY = date(2019, 6, 3)
UNCALCULATED = "is a formula that was never calculated: open the workbook in Excel and save it"


@pytest.fixture(scope="module")
def connection():
    with connect(threads=1) as connection:
        yield connection


@pytest.fixture
def read(tmp_path, connection):
    """Gives each row as its line, its fault and its values."""

    def read(name, content, columns=COLUMNS, **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        layout = Layout("sets", columns, key=("trip",), options=FileSettings(**options))
        return connection.execute(f"{typed(connection, path, layout)} order by line").fetchall()

    return read


def xlsx(rows, prepare=lambda book: None, edits=()):
    """A workbook, with patterns replaced in its XML."""
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    prepare(book)
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for pattern, replacement in edits:
        assert any(re.search(pattern, xml) for xml in parts.values())
        parts = {name: re.sub(pattern, replacement, xml) for name, xml in parts.items()}
    return zipped(parts)


def zipped(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


ROWS = [HEADER, ["A", DAY, "research", 500], ["B", DAY, None, 1.234]]
TYPED = [(2, None, "A", DAY, "research", 500), (3, None, "B", DAY, None, 1.234)]
CSV = "trip,day,program,hooks\nA,2019-06-03,research,500\nB,2019-06-03,,1.234\n"
STRICT = [
    (
        "schemas.openxmlformats.org/spreadsheetml/2006/main",
        "purl.oclc.org/ooxml/spreadsheetml/main",
    ),
    ("schemas.openxmlformats.org/officeDocument/2006/", "purl.oclc.org/ooxml/officeDocument/"),
]


@pytest.mark.parametrize(
    "edits",
    [
        *([('dimension ref="A1:D3"', f'dimension ref="{size}"')] for size in ("A1", "A1:B2", "C2")),
        [('dimension ref="A1:D3"', 'dimension ref="A1:XFD1048576"')],
        [("<dimension [^>]*>", "")],
        STRICT,
    ],
)
def test_a_sheet_is_read_whole_whatever_it_declares(read, edits):
    assert read("a.xlsx", xlsx(ROWS, edits=edits)) == TYPED


def test_a_table_away_from_a1_keeps_its_row_numbers(read):
    rows = read("a.xlsx", xlsx([[], [], *([None, None, *row] for row in ROWS)]))
    assert rows == [(line + 2, *rest) for line, *rest in TYPED]


def test_a_stray_cell_far_away_is_refused_before_it_takes_all_memory(read):
    with pytest.raises(FeedError, match="row 1,000,000 and column 702"):
        read("a.xlsx", xlsx(ROWS, lambda book: book.active.cell(10**6, 702, "x")))


def merging(*ranges):
    return lambda book: [book.active.merge_cells(cells) for cells in ranges]


def test_every_merged_cell_has_the_value(read):
    rows = [*ROWS, ["C", DAY, 7]]
    assert [row[4:] for row in read("a.xlsx", xlsx(rows, merging("C2:C3", "C4:D4")))] == [
        ("research", 500),
        ("research", 1.234),
        ("7", 7),
    ]


def test_a_header_of_two_rows(read):
    rows = [["trip", "Set", None, "hooks"], [None, "day", "program"], *ROWS[1:]]
    found = read("a.xlsx", xlsx(rows, merging("A1:A2", "B1:C1", "D1:D2")))
    assert found == [(line + 1, *rest) for line, *rest in TYPED]


def test_a_header_merged_over_two_columns_names_one(read):
    rows = [[row[0], None, *row[1:]] for row in ROWS]
    assert read("a.xlsx", xlsx(rows, merging("A1:B1", "A2:B2", "A3:B3"))) == TYPED


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_when_named(read, state):
    def hide_another(book):
        sheet = book.create_sheet("old")
        sheet.sheet_state = state
        sheet.append(HEADER)
        sheet.append(["Z"])

    assert read("a.xlsx", xlsx(ROWS, hide_another)) == TYPED
    assert [row[2] for row in read("a.xlsx", xlsx(ROWS, hide_another), sheet="old")] == ["Z"]
    with pytest.raises(FeedError, match=r"missing column.*hidden sheet \(old\)"):
        read("a.xlsx", xlsx([["Notes"]], hide_another))


@pytest.mark.parametrize(("flag", "serial"), [("0", 43619), ("1", 42157), ("true", 42157)])
def test_a_date_without_a_format_counts_from_the_workbooks_epoch(read, flag, serial):
    edits = [("<workbookPr ?/>", f'<workbookPr date1904="{flag}"/>')]
    assert read("a.xlsx", xlsx([HEADER, ["A", serial]], edits=edits))[0][3] == DAY


@pytest.mark.parametrize(
    ("stored", "awaits", "expected"),
    [
        (["", ""], True, None),
        (["", ""], False, None),
        (["0", "0"], True, None),  # as XlsxWriter leaves them
        (["0", "5"], True, [0, 5]),
        (["0", "0"], False, [0, 0]),
    ],
)
def test_a_formula_needs_a_result(read, stored, awaits, expected):
    edits = [(rf"<f>{n}</f><v ?/>", f"<f>{n}</f><v>{v}</v>") for n, v in enumerate(stored)]
    edits += [] if awaits else [('fullCalcOnLoad="1"', "")]
    rows = read("a.xlsx", xlsx([HEADER, *(["A", DAY, "x", f"={n}"] for n in (0, 1))], edits=edits))
    assert [row[-1] for row in rows] == (expected or [None, None])
    assert {row[1] for row in rows} == {None if expected else f"hooks {UNCALCULATED}"}


def test_errors_are_faults_in_every_column_that_is_read(read):
    rows = [[*HEADER, "remarks"], ["A", DAY, "#REF!", 1], ["B", "#N/A", "x", 1], ["=A1"]]
    rows += [["C", DAY, "#4", 1, "#DIV/0!"]]
    faults = ["program '#REF!' is a spreadsheet's error", "day '#N/A' is not a date"]
    assert [row[1] for row in read("a.xlsx", xlsx(rows))] == [*faults, f"trip {UNCALCULATED}", None]
    assert read("a.csv", CSV.replace("research", "#REF!"))[0][1] == faults[0]


def test_a_long_identifier_keeps_its_digits(read):
    content = xlsx([HEADER, [777]], edits=[("<v>777<", "<v>20190603000000001<")])
    assert read("a.xlsx", content)[0][2] == "20190603000000001"


def ods():
    def cell(kind, value, more=""):
        held = {"float": f'office:value="{value}"', "date": f'office:date-value="{value}"'}
        about = f'office:value-type="{kind}" {held.get(kind, "")} {more}'
        return f"<table:table-cell {about}><text:p>{value}</text:p></table:table-cell>"

    def sheet(name, *rows):
        body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
        return f'<table:table table:name="{name}" table:style-name="{name}">{body}</table:table>'

    header, down = "".join(cell("string", name) for name in HEADER), 'table:number-rows-spanned="2"'
    covered = "<table:covered-table-cell/>"
    error = 'table:formula="of:=1/0" office:string-value="" calcext:value-type="error"'
    first = [("string", "007", down), ("date", DAY), ("string", "research", down), ("float", 1.234)]
    second = covered + cell("float", 42158) + covered + cell("string", "#DIV/0!", error)
    names = " ".join(
        f'xmlns:{n}="urn:{n}"' for n in ("office", "table", "text", "style", "calcext")
    )
    content = (
        f"<office:document-content {names}><office:automatic-styles>"
        '<style:style style:name="old" style:family="table">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        "<office:body><office:spreadsheet><table:calculation-settings>"
        '<table:null-date table:date-value="1904-01-01"/></table:calculation-settings>'
        f"{sheet('old', header)}{sheet('new', header, ''.join(cell(*c) for c in first), second)}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(
        {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content}
    )


@pytest.mark.parametrize("name", ["a.xls", "a.ods"])
def test_other_workbooks_have_the_same_rules(read, name):
    """Each has a hidden sheet, merged cells, the 1904 epoch and an error."""
    content = ods() if name == "a.ods" else (DATA / "sets.xls").read_bytes()
    assert read(name, content) == [
        (2, None, "007", DAY, "research", 1.234),
        (3, "hooks '#DIV/0!' is not a number", "007", date(2019, 6, 4), "research", None),
    ]


def with_comment(packed):
    return packed[:3] + b"\x10" + packed[4:10] + b"a comment\0" + packed[10:]


PACKED = {
    "padded.csv.gz": gzip.compress(CSV.encode()) + bytes(512),
    "comment.csv.gz": with_comment(gzip.compress(CSV.encode())),
    "two_members.csv.gz": gzip.compress(CSV[:30].encode()) + gzip.compress(CSV[30:].encode()),
    "not_packed.csv.gz": CSV,
    "packed.csv": gzip.compress(CSV.encode()),
    "a.zip": zipped({"extract/a.csv": CSV, "__MACOSX/._a.csv": "x"}),
    "text.xls": CSV.replace(",", "\t"),
    "r.txt": '"trip" "day" "program" "hooks"\n'
    '"A" 2019-06-03 "research" 500\n"B" 2019-06-03 NA 1.234',
    "r_row_names.txt": '"trip" "day" "program" "hooks"\n'
    '"4" "A" 2019-06-03 "research" 500\n"9" "B" 2019-06-03 NA 1.234\n',
    "r_row_names.tsv": "trip\tday\tprogram\thooks\n"
    "1\tA\t2019-06-03\tresearch\t500\n2\tB\t2019-06-03\t\t1.234\n",
    "aligned.dat": "  trip  day \t program  hooks\n"
    "1   A  2019-06-03  research  500 \n2   B  2019-06-03\tNA  1.234\n",
    "psql.txt": CSV.replace(",", " | ") + "-----+----+----+---\n(2 rows)\n",
}


@pytest.mark.parametrize("name", PACKED)
def test_ways_to_pack_and_split_text(read, name):
    assert read(name, PACKED[name]) == TYPED


def test_spaces_within_quotes_and_a_missing_field(read):
    rows = read("a.txt", 'trip program hooks\n"A 1" "5\\" mesh" 2\nB  3\n')
    assert rows == [
        (2, None, "A 1", None, '5" mesh', 2),
        (3, "2 fields where the header has 3", "B", None, None, None),
    ]


def test_an_unnamed_last_column_is_not_taken_for_row_names(read):
    rows = read("a.csv", "trip,hooks\n101,5,7\n102,5,7\n")
    assert {row[1] for row in rows} == {"3 fields where the header has 2"}


@pytest.mark.parametrize("quote", ["", '"'])
def test_files_that_were_joined_lose_each_byte_order_mark(read, quote):
    part = f"\ufeff{quote}trip{quote},hooks\n{quote}A{quote},1\n\ufeff{quote}A{quote},2\n"
    found = [(line, fault, trip) for line, fault, trip, *_ in read("a.csv", part * 2)]
    assert found == [(line, None, "A") for line in (2, 3, 5, 6)]


def test_a_source_whose_header_alone_ends_in_delimiters(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("trip,hooks,,\nA,5\n\nB,6\n")
    (batch,) = open_table(path, path.name, Layout("sets", ())).batches()
    assert [column.to_pylist() for column in batch.columns] == [
        [None, "filler", None],
        ["A", None, "B"],
        ["5", None, "6"],
        *[[None] * 3] * 2,
    ]


def transport(folder, version=5, **options):
    pyreadstat = pytest.importorskip("pyreadstat")
    frame = pd.DataFrame({"trip": [f"T{n:04}" for n in range(300)], "hooks": 500.0})
    pyreadstat.write_xport(frame, str(folder / "x"), file_format_version=version, **options)
    return (folder / "x").read_bytes()


def parquet(folder):
    duckdb.sql("select 'T' || range as trip, 500 as hooks from range(300)").to_parquet(
        f"{folder}/x"
    )
    return (folder / "x").read_bytes()


LONG = "trip,hooks\n" + "".join(f"T{n},500\n" for n in range(300))
WHOLE = {
    "a.xpt": transport,
    "v8.xpt": lambda folder: transport(folder, 8),
    "a.sas7bdat": lambda _: (DATA / "logbook.sas7bdat").read_bytes(),
    "a.parquet": parquet,
    "a.csv.gz": lambda _: gzip.compress(LONG.encode()),
    "a.zip": lambda _: zipped({"a.csv": LONG}),
    "a.xlsx": lambda _: xlsx(ROWS),
    "a.xls": lambda _: (DATA / "sets.xls").read_bytes(),
    "a.ods": lambda _: ods(),
}


@pytest.mark.parametrize("name", WHOLE)
def test_a_file_that_was_cut_short_is_refused(read, tmp_path, name):
    content = WHOLE[name](tmp_path)
    columns = (Column("trip", headers=("schedule_number",)),)
    assert read(name, content, columns)
    for end in (len(content) // 3, len(content) // 2, len(content) - 160, len(content) - 5):
        with pytest.raises(FeedError, match="cut short"):
            read(name, content[:end], columns)


@pytest.mark.parametrize(
    ("error", "raised", "message"),
    [
        (RuntimeError("Query interrupted"), KeyboardInterrupt, "^$"),
        (MemoryError(), BycatchError, "ran out of memory"),
        (duckdb.OutOfMemoryException("No room"), BycatchError, "Raise memory_limit"),
    ],
)
def test_a_sound_file_is_not_blamed_for_ctrl_c_or_the_machine(
    read, tmp_path, error, raised, message
):
    failing = mock.patch.object(ParquetTable, "_cells", side_effect=error)
    with failing, pytest.raises(raised, match=message), plain_failures():
        read("a.parquet", parquet(tmp_path))


def test_a_sheet_that_was_cut_short_in_a_sound_archive_is_refused(read):
    with pytest.raises(FeedError, match="cut short"):
        read("a.xlsx", xlsx(ROWS, edits=[('<row r="3".*', "")]))


def test_a_transport_file_of_two_data_sets_is_refused(read, tmp_path):
    content = transport(tmp_path)
    with pytest.raises(FeedError, match="several data sets"):
        read("a.xpt", content + content[240:])


@pytest.mark.parametrize("options", [{}, {"encoding": "cp1252"}])
def test_a_sas_label_and_cell_in_windows_1252(read, tmp_path, options):
    content = transport(tmp_path, column_labels=["MarXe", None])
    content = content.replace(b"MarXe", b"Mar\xe9e").replace(b"T0000", b"Zo\xeb\x92s")
    assert read("a.xpt", content, **options)[0][2] == "Zoë’s"


def test_blank_rows_and_exact_numbers_in_parquet(read, tmp_path):
    rows = "values (7.0::double, 1.200::decimal(9, 3)), (null, null), (1.5, 100)"
    duckdb.sql(f"from ({rows}) t(trip, hooks)").to_parquet(f"{tmp_path}/x")
    found = read("a.parquet", (tmp_path / "x").read_bytes(), decimal_mark="comma")
    assert [(row[0], row[2], row[5]) for row in found] == [(2, "7", 1.2), (4, "1.5", 100)]


@pytest.mark.parametrize(
    ("cell", "share", "amount"),
    [("35%", 0.35, None), ("7 %", 0.07, None), ("12,5%", 0.125, None), ("135%", None, None)],
)
def test_a_percentage_is_read_only_as_a_share(read, cell, share, amount):
    columns = (Column("rate", "number", high=1), Column("hooks", "number"))
    ((_, fault, *values),) = read("a.tsv", f"rate\thooks\n{cell}\t{cell}\n", columns)
    assert values == [share, amount]
    assert f"hooks '{cell}' is not a number" in fault


def test_one_odd_line_is_all_that_is_parsed_in_python(read, monkeypatch):
    rewritten, rewrite = [], delimited.DelimitedTable._irregular_row
    monkeypatch.setattr(
        delimited.DelimitedTable,
        "_irregular_row",
        lambda self, cells: rewritten.append(cells) or rewrite(self, cells),
    )
    body = '"Zoë, V",5\r\n' * 1000
    content = f"A title\r\ntrip,hooks\r\n{body}\r\n{body}B,1,2\r\n{body}"
    rows = read("a.csv", content.encode("cp1252"))
    assert rewritten == [[], ["B", "1", "2"]]
    assert (len(rows), rows[-1][0], rows[-1][2]) == (3001, 3004, "Zoë, V")


@pytest.mark.parametrize("seed", range(40))
def test_any_text_is_split_as_the_csv_module_splits_it(read, monkeypatch, seed):
    rng = random.Random(seed)
    monkeypatch.setattr(text, "_BLOCK", rng.choice([1, 30, 200, 10_000]))
    monkeypatch.setattr(regular, "_BYTES_HELD", rng.choice([16, 500, 2**22]))
    mark, end = rng.choice(",;\t|"), rng.choice(["\n", "\r\n", "\r"])
    plain = ["x", "", "é", '"q"', f'"a{mark}b"', '"a""b"', '""', " y "]
    odd = ['5" net', f'"two{end}lines"', f' "a{mark}b"', '"a"b', '"a" ', "\0z", "a\\"]
    cells, mess = plain + odd * (seed % 2), seed % 3 / 10
    lines = [mark.join("abc")]
    for number in range(60):
        ragged = rng.choices(plain, k=rng.choice([1, 3]))
        row = [f"r{number}", *(ragged if rng.random() < mess else rng.choices(cells, k=2))]
        lines += [mark.join(row), *([rng.choice(["", mark * 2, lines[0]])] * (rng.random() < mess))]
    content = end.join(lines) + rng.choice(["", end, end * 50])

    reader = csv.reader(io.StringIO(content, None), delimiter=mark, skipinitialspace=True)
    expected, line = [], 1
    for row in reader:
        if row and row[0].startswith("r"):
            values = [cell.strip(" \0") or None for cell in row]
            fault = f"{len(row)} fields where the header has 3"
            expected.append((line, None, *values) if len(row) == 3 else (line, fault, *[None] * 3))
        line = reader.line_num + 1
    encoded = content.encode(rng.choice(["utf-8", "utf-8", "utf-8-sig", "cp1252", "utf-16"]))
    assert read("a.csv", encoded, tuple(Column(c, may_be_empty=True) for c in "abc")) == expected
