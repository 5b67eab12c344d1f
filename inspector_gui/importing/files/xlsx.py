"""Surveying an xlsx workbook. Patterns are run over its XML, since a parser would take longer than the whole import."""

import io
import posixpath
import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count
from xml.etree import ElementTree
from zipfile import ZipFile

from inspector_gui.common.progress import report
from inspector_gui.importing.files import limits
from inspector_gui.importing.files.formats import NumberFormat, telling_formats
from inspector_gui.importing.files.sheets import trimmed
from inspector_gui.importing.files.survey import UNCALCULATED, Survey, error_cell
from inspector_gui.importing.values.dates import DAY_ZERO, DAY_ZERO_1904

_CHUNK = 1 << 17
_PREFIX = re.compile(rb"<(\w+:)worksheet\b")
_FILLED = re.compile(rb'<c (?:[^>]*? )??r="([A-Za-z]+)(\d+)"[^>/]*>')
_FAR_OUT = re.compile(rb' r="[A-Za-z](?:[A-Za-z]|\d{7})')  # Nearer cells cannot pass a limit, so need no measuring.
_ROW = re.compile(rb'<row (?:[^>]*? )??r="(\d+)"')
_CELL = re.compile(rb"<c\b([^>/]*)>(.*?)</c>", re.S)
_ATTRIBUTE = re.compile(rb'(\w+)="([^"]*)"')
_ADDRESS = re.compile(rb"([A-Za-z]+)(\d+)")
_VALUE = re.compile(rb"<v\b[^>/]*(?:/>|>([^<]*))")
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f\b[^>]*/>)(?!<v>[^<])")
_ARRAY = re.compile(rb'<f\b(?=[^>]*t="array")[^>]*ref="\w+:([A-Za-z]+)(\d+)"')
_STYLE = re.compile(rb' s="(\d+)"')
_TAG = re.compile(rb"<[^>]*>")
_ZERO = re.compile(rb"\s*-?0*\.?0*\s*")
_LEAD_OF_A_COMMENT = re.compile(r"\A\[Threaded comment\].*?Comment:|\A[^\n:]{1,40}:\r?\n", re.S)
_YES, _NO = ("1", "true"), ("0", "false")
_STRINGS = "xl/sharedstrings.xml"
_SMALL_AREA, _MOSTLY_EMPTY = 100_000, 30


class Xlsx:
    def __init__(self, archive: ZipFile, source: str) -> None:
        self._archive, self._source = archive, source
        self._members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        self._cleaned: dict[str, bytes] = {}
        styles = self._parsed("xl/styles.xml") if "xl/styles.xml" in self._members else ElementTree.Element("none")
        self._formats, self._struck = _formats(styles), _struck_styles(styles)
        self._book = self._parsed("xl/workbook.xml")

    def surveys(self) -> dict[str, Survey]:
        """By sheet name."""
        targets = {link.get("Id"): link.get("Target", "") for link in self._parsed("xl/_rels/workbook.xml.rels")}
        surveys = {}
        for sheet in self._book.iterfind("{*}sheets/{*}sheet"):
            target = targets.get(next((link for key, link in sheet.items() if key.endswith("}id")), ""), "")
            if member := self._members.get("xl/" + target.lower().removeprefix("/").removeprefix("xl/")):
                survey = surveys[sheet.get("name", "")] = self._survey(member)
                for row, comment in self._comments(member):
                    survey.comments.setdefault(row, []).append(comment)
        if strings := self._members.get(_STRINGS):
            for _ in self._chunks(strings):  # Reading it proves that it is no larger than it claims.
                pass
        return surveys

    def without_stray_blanks(self) -> bytes | None:
        """A copy that lacks the blank cells that the surveys passed over, if there were any."""
        if not self._cleaned:
            return None
        copy = io.BytesIO()
        with ZipFile(copy, "w") as archive:
            for member in self._members.values():
                if member.lower().endswith((".xml", ".rels")):
                    archive.writestr(member, self._cleaned.get(member) or self._archive.read(member))
        return copy.getvalue()

    def _survey(self, member: str) -> Survey:
        survey = self._surveyor().survey(self._whole_cells(member))
        area = survey.rows * survey.columns
        if survey.columns <= limits.COLUMNS and area <= max(_SMALL_AREA, _MOSTLY_EMPTY * (survey.filled or 0)):
            return survey
        # Calamine would lay out every cell as far as the last, even if that holds only a space.
        pieces = [_CELL.sub(self._unless_blank, piece) for piece in self._whole_cells(member, verbatim=True)]
        self._cleaned[member] = b"".join(pieces)
        return self._surveyor().survey((piece.replace(b"'", b'"') for piece in pieces), exactly=True)

    def _comments(self, member: str) -> Iterator[tuple[int, str]]:
        """Each with its row, and without the author's name that a spreadsheet puts first."""
        folder, _, name = member.lower().replace("\\", "/").rpartition("/")
        links = self._parsed(path) if (path := f"{folder}/_rels/{name}.rels") in self._members else ()
        for link in (it for it in links if it.get("Type", "").endswith("/comments")):
            target = posixpath.normpath(posixpath.join(folder, link.get("Target", "").lower())).lstrip("/")
            for comment in self._parsed(target).iterfind(".//{*}comment") if target in self._members else ():
                text = "".join(it.text or "" for it in comment.iterfind(".//{*}t"))
                if address := _ADDRESS.fullmatch(comment.get("ref", "").encode()):
                    yield int(address[2]) - 1, " ".join(_LEAD_OF_A_COMMENT.sub("", text).split())

    def _surveyor(self) -> "_Surveyor":
        def setting(element: str, name: str) -> str:
            return next((found.get(name, "") for found in self._book.iterfind("{*}" + element)), "")

        awaits_calculation = (
            setting("calcPr", "fullCalcOnLoad") in _YES
            or setting("calcPr", "calcCompleted") in _NO
            or (setting("calcPr", "calcMode") == "manual" and setting("calcPr", "calcOnSave") in _NO)
        )
        survey = Survey(DAY_ZERO_1904 if setting("workbookPr", "date1904") in _YES else DAY_ZERO)
        return _Surveyor(survey, self._formats, self._struck, awaits_calculation)

    def _unless_blank(self, cell: re.Match[bytes]) -> bytes:
        attributes, content = dict(_ATTRIBUTE.findall(cell[1].replace(b"'", b'"'))), cell[2]
        text = trimmed(_TAG.sub(b"", content).decode(errors="replace"))
        is_blank = not text or (attributes.get(b"t") == b"s" and int(text) in self._blank_strings)
        # A cell with no address is placed by those before it, so it must stay.
        return b"" if is_blank and b"r" in attributes and b"<f" not in content else cell[0]

    @cached_property
    def _blank_strings(self) -> set[int]:
        blank, numbers = set(), count()
        with self._archive.open(self._members[_STRINGS]) as stream:
            for _, element in ElementTree.iterparse(stream):
                if element.tag.rpartition("}")[2] == "si":
                    number = next(numbers)
                    if not trimmed("".join(element.itertext())):
                        blank.add(number)
                    element.clear()
        return blank

    def _parsed(self, name: str) -> ElementTree.Element:
        size = self._archive.getinfo(self._members[name]).file_size
        limits.check_bytes(self._source, size, limits.STYLES_BYTES, " of styles")
        return ElementTree.fromstring(self._archive.read(self._members[name]))

    def _chunks(self, member: str) -> Iterator[bytes]:
        with self._archive.open(member) as stream:
            while chunk := stream.read(_CHUNK):
                report(f"Opening {self._source}", stream.tell() >> 10, self._archive.getinfo(member).file_size >> 10)
                yield chunk

    def _whole_cells(self, member: str, verbatim: bool = False) -> Iterator[bytes]:
        """A sheet's XML in pieces that split no cell, with one spelling for tags.

        Unless `verbatim`, it has one kind of quotation mark too, and leaves out long stretches with no value.
        """
        rest, prefix = bytearray(), None
        for chunk in self._chunks(member):
            if prefix is None:
                prefix = match[1] if (match := _PREFIX.search(chunk)) else b""
            ending, seen = b"</" + prefix + b"c>", len(rest)
            rest += chunk if verbatim else chunk.replace(b"'", b'"')
            if (end := rest.rfind(ending, max(seen - len(ending), 0))) >= 0:
                yield _unprefixed(bytes(rest[: end + len(ending)]), prefix)
                del rest[: end + len(ending)]
            if not verbatim:
                del rest[: -2 * _CHUNK]
        if verbatim:
            yield _unprefixed(bytes(rest), prefix or b"")


def _unprefixed(text: bytes, prefix: bytes) -> bytes:
    return text.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else text


def _formats(styles: ElementTree.Element) -> dict[int, NumberFormat]:
    codes = {int(one.get("numFmtId", 0)): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/*")}
    return telling_formats([int(one.get("numFmtId", 0)) for one in styles.iterfind("{*}cellXfs/{*}xf")], codes)


def _struck_styles(styles: ElementTree.Element) -> set[int]:
    strikes = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font"))
    fonts = {at for at, strike in enumerate(strikes) if strike is not None and strike.get("val") not in _NO}
    return {at for at, one in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if int(one.get("fontId", 0)) in fonts}


class _Surveyor:
    """Programs that cannot calculate save 0 or nothing for a formula, and mark the workbook as awaiting that."""

    def __init__(
        self, survey: Survey, formats: dict[int, NumberFormat], struck: set[int], awaits_calculation: bool
    ) -> None:
        self._survey, self._formats, self._awaits_calculation = survey, formats, awaits_calculation
        self._struck, self._telling = struck, {*formats, *struck}
        self._marks = re.compile(b"|".join([b't="e"', *(b's="%d"' % style for style in self._telling)]))
        self._array_ends: dict[int, int] = {}  # By column, the last row that an array formula fills.

    def survey(self, pieces: Iterable[bytes], exactly: bool = False) -> Survey:
        for piece in pieces:
            self._measure(piece, exactly)
            is_styled = self._telling and not self._telling.isdisjoint(map(int, set(_STYLE.findall(piece))))
            in_doubt = b"<f" in piece and (self._awaits_calculation or _FORMULA_WITHOUT_VALUE.search(piece))
            if is_styled or in_doubt or self._array_ends or b't="e"' in piece:
                for opening, content in _CELL.findall(piece):
                    if b"<f" in content or self._array_ends or self._marks.search(opening):
                        self._note(dict(_ATTRIBUTE.findall(opening)), content)
        return self._survey

    def _measure(self, piece: bytes, exactly: bool) -> None:
        survey, filled = self._survey, piece.count(b"</c>")
        survey.filled = (survey.filled or 0) + filled
        if (exactly or _FAR_OUT.search(piece)) and (addresses := _FILLED.findall(piece)):
            letters, rows = zip(*addresses, strict=True)
        elif filled:
            letters, rows = (b"Z",), tuple(_ROW.findall(piece))
        else:
            return
        survey.columns = max(survey.columns, *map(_column_number, set(letters)))
        survey.rows = max([survey.rows, *map(int, set(rows))])

    def _note(self, attributes: dict[bytes, bytes], content: bytes) -> None:
        kind, saved = attributes.get(b"t", b"n"), _VALUE.search(content)
        value, is_formula = (saved and saved[1]) or b"", b"<f" in content
        lacks_result = is_formula and not value and b"<is" not in content and not (saved and kind == b"str")
        if (address := _ADDRESS.fullmatch(attributes.get(b"r", b""))) is None:
            if kind == b"e" or lacks_result or (is_formula and self._is_placeholder(kind, value)):
                raise ValueError("a cell with neither a value nor an address")
            return
        row, column = int(address[2]) - 1, _column_number(address[1]) - 1
        if self._awaits_calculation and (array := _ARRAY.search(content)):
            columns = range(column, min(_column_number(array[1]), limits.COLUMNS))
            self._array_ends |= dict.fromkeys(columns, int(array[2]) - 1)
        is_formula = is_formula or row <= self._array_ends.get(column, -1)
        number_format = self._formats.get(style := int(attributes.get(b"s", 0)))
        if style in self._struck:
            self._survey.struck.setdefault(row, []).append(column)
        if kind == b"e" and value:
            self._survey.put(row, column, error_cell(value.decode(errors="replace")))
        elif kind == b"e" or lacks_result or (is_formula and self._is_placeholder(kind, value)):
            self._survey.put(row, column, UNCALCULATED)
        elif number_format and kind == b"n" and value:
            self._survey.put(row, column, number_format.cell(float(value)))
        elif number_format and number_format.gives_text_a_unit and kind != b"n":
            self._survey.put(row, column, number_format)

    def _is_placeholder(self, kind: bytes, value: bytes) -> bool:
        return self._awaits_calculation and kind in (b"n", b"b", b"str") and bool(_ZERO.fullmatch(value))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(letters.upper()[:10][::-1]))
