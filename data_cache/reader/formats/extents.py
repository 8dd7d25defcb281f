"""How many cells a workbook spans, measured before its parser allocates them all."""

import io
import re
import struct

import olefile

from data_cache.reader import limits
from data_cache.reader.containers import zip_contents
from data_cache.reader.options import ReadError

_FILLED_CELL = re.compile(rb"""[<:]c\s[^<>]{0,200}?\br\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>/]*>""")
_CELL_WITHOUT_ADDRESS = re.compile(rb"[<:]c(?:>|\s(?![^<>]{0,200}?\br\s*=))")
_ROW_NUMBER = re.compile(rb"""[<:]row\s[^<>]{0,200}?\br\s*=\s*["'](\d{1,12})""")
_ODS_TAG = re.compile(rb"<(/?)table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*)?>")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated\s*=\s*["']\+?0*(\d{1,19})""")
_ODS_SPACES = re.compile(rb"""text:c\s*=\s*["']\+?0*(\d{1,19})""")
# The kinds of xls record that start a sheet, state its size, and fill one cell or a run of them.
_BOF, _DIMENSIONS, _RUN = 0x809, 0x200, 0xBD
_CELLS = frozenset({0x6, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E, _RUN})
_OLE = b"\xd0\xcf\x11\xe0"


def is_xls(content: bytes) -> bool:
    return content.startswith(_OLE)


def spanned_cells(content: bytes) -> int:
    """The rectangles of all sheets of an xlsx, ods or xls file."""
    if is_xls(content):
        return _xls_extent(_xls_stream(content))
    return sum(_xlsx_extent(xml) + _ods_extent(xml) for xml in zip_contents(content))


def _xlsx_extent(xml: bytes) -> int:
    if b"sheetData" not in xml:
        return 0
    height = width = 0
    for cell in _FILLED_CELL.finditer(xml):
        height = max(height, int(cell[2][:12]))
        width = max(width, _column_number(cell[1][:8]))
    if _CELL_WITHOUT_ADDRESS.search(xml):
        rows = xml.split(b"row>")
        height += len(rows) + max(map(int, _ROW_NUMBER.findall(xml)), default=0)
        width += max(len(_CELL_WITHOUT_ADDRESS.findall(row)) for row in rows)
    return height * width


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter % 32
    return number


def _ods_extent(xml: bytes) -> int:
    """A row or a cell can stand for any number of copies, and a tag for any number of spaces."""
    if b"<table:table" not in xml:
        return 0
    total = height = width = row = column = rows = size = copies = opened = 0
    for tag in _ODS_TAG.finditer(xml):
        closes, name, attributes = tag[1], tag[2], tag[3] or b""
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
        if name == b"table":
            total, height, width, row = total + height * width, 0, 0, 0
        elif name == b"table-row" and not closes:
            row, rows, column = row + repeats, repeats, 0
        elif name.endswith(b"cell") and not closes:
            column, copies, opened = column + repeats, rows * repeats, tag.start()
            if b"value" in attributes or not attributes.endswith(b"/"):
                height, width = row, max(width, column)
                size += (copies - 1) * len(attributes)
        elif name.endswith(b"cell") and (copies > 1 or b"text:c" in xml[opened : tag.start()]):
            spaces = sum(map(int, _ODS_SPACES.findall(xml, opened, tag.start())))
            size += copies * (spaces + tag.start() - opened)
    limits.SHEET_CELLS.check(total + height * width)
    limits.BYTES.check(size)
    return total + height * width


def _xls_stream(content: bytes) -> bytes:
    with olefile.OleFileIO(io.BytesIO(content)) as file:
        if file.exists("EncryptedPackage"):
            raise ReadError("The workbook is locked with a password. Save it without one.")
        name = next(filter(file.exists, ("Workbook", "Book")), None)
        if name is None:
            raise ReadError("The file is an Office document, but no workbook. Save it as CSV.")
        limits.BYTES.check(file.get_size(name))
        return bytes(file.openstream(name).read())


def _xls_extent(stream: bytes) -> int:
    total = height = width = at = 0
    while at + 8 <= len(stream):
        kind, length, row, column = struct.unpack_from("<4H", stream, at)
        if kind == _BOF:
            total, height, width = total + height * width, 0, 0
        elif kind in _CELLS:
            column += (length - 6) // 6 - 1 if kind == _RUN else 0
            height, width = max(height, row + 1), max(width, column + 1)
        elif kind == _DIMENSIONS and length == 14:
            _, rows, _, columns = struct.unpack_from("<2I2H", stream, at + 4)
            height, width = max(height, rows), max(width, columns)
        at += 4 + length
    return total + height * width
