import pytest

from data_cache.reader import delimited
from tests.data_cache.reader.files import BOTH, LONG, read, refusal, table, totals

CHANGES = {
    "bare CR": LONG.replace("\n", "\r"),
    "doubled CR": LONG.replace("\n", "\r\r\n"),
    "separator hint": "sep=;\n" + LONG.replace(",", ";"),
    "titles": "Cases, by region\nUpdated,2020-04-01\n,,\n" + LONG,
    "footer": LONG + "\nTotal,,1717\nSource: ministry, 2020, provisional, all rights reserved\n",
    "repeated header": LONG + "date,region,cases\n",
    "trailing separators": LONG.replace("\n", ",\n").replace("cases,", "cases"),
    "padding": LONG.replace(",", " , "),
    "columns of spaces": LONG.replace(",", "    "),
    "letter case": LONG.replace("North", "NORTH", 1),
    "trimmed rows": table("date,region,cases,note", "{d},North,{n}", '{d},South,{s},"a,\nb"'),
}


@pytest.mark.parametrize("change", CHANGES)
def test_untidy_text_gives_the_clean_result(change):
    assert totals(CHANGES[change]) == BOTH


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[(encoding, "Zürich") for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")],
        *[(encoding, "Zürich") for encoding in ("cp1252", "mac_roman", "cp850")],
        ("cp1250", "Łódź"),
    ],
)
def test_encodings(encoding, name):
    assert totals(LONG.replace("North", name).encode(encoding))[name] == BOTH["North"]


@pytest.mark.parametrize(
    ("encoding", "header", "name"),
    [("cp932", "日付,都道府県,感染者数", "北海道"), ("cp1251", "дата,регион,случаи", "Москва")],
)
def test_code_pages_are_known_by_their_header(encoding, header, name):
    text = table(header, f"{{d}},{name},{{n}}")
    assert totals(text.encode(encoding)) == {name: BOTH["North"]}


@pytest.mark.parametrize("encoding", ["ascii", "klingon", "zlib"])
def test_a_wrong_encoding_names_the_flag(encoding):
    assert "--encoding" in str(refusal(LONG + "é\n", encoding=encoding))


def test_a_cut_off_row_is_left_out():
    text = table("date,cases,deaths", "{d},{N},0")[:-4]
    assert totals(text) == {"All": BOTH["North"][:-1]}
    assert (
        read(text)[1].sentences()[-1] == "Left out 1 row: cut off at the end of the file (line 9)."
    )


def test_line_numbers_count_titles_blanks_and_tall_cells():
    text = 'Title\n\ndate,new_cases,note\n2020-03-01,1,"a\nb"\n\n2020-03-02,2\n,3,\n2020-03-03,1,\n'
    assert [(rows.reason, rows.lines) for rows in read(text)[1].left_out] == [("no date", (8,))]


def test_an_unclosed_quote_is_refused():
    assert "quotation mark" in str(refusal(LONG.replace("South,7", '"South,7')))


def test_unquoted_thousands_are_refused():
    assert "more cells" in str(refusal(table("date,total_cases", "{d},{N:,}")))


def test_a_stray_byte_does_not_spoil_utf8():
    content = LONG.replace("North", "Zürich").encode().replace("ü".encode(), b"\xfc", 1)
    assert totals(content)["Zürich"] == BOTH["North"]


def test_curly_punctuation_makes_no_second_region():
    text = LONG.replace("North", "L'Aquila").replace("'", "’", 1)
    assert totals(text)["L'Aquila"] == BOTH["North"]


@pytest.mark.parametrize("change", CHANGES)
def test_large_files_are_read_like_small_ones(change, monkeypatch):
    text = CHANGES[change].replace("South,14", "South,x1")
    small = totals(text), read(text)[1]
    monkeypatch.setattr(delimited, "_LARGE_BYTES", 0)
    assert (totals(text), read(text)[1]) == small
