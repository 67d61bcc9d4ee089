"""Bytes to text, however the file was saved."""

import codecs
import re

from perceptdocs.errors import InputError
from perceptdocs.notes import note

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "cp950"]
# Western text rarely has three accented letters in a row, or a symbol inside a word.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f\xa0]{3}|[A-Za-z][¡-¬®-³µ¶¸-¿][A-Za-z]")


def decode(content: bytes, name: str, declared: str | None = None) -> str:
    """Decode by byte-order mark, then as declared or UTF-8, then as the likeliest Windows code page."""
    marked = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    head = content[:2000]
    if marked is None and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(marked or declared or "utf-8")
    except (UnicodeError, LookupError) as error:
        if marked:
            raise InputError(f"{name}: is not valid {marked} text") from error
        text = _decode_code_page(content, name)
    if "\0" in text:
        raise InputError(f"{name}: is not a text file")
    return text.lstrip("\ufeff")


def _decode_code_page(content: bytes, name: str) -> str:
    as_utf8 = content.decode("utf-8", errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        line = as_utf8[: as_utf8.index("\ufffd")].count("\n") + 1
        raise InputError(f"{name}, line {line}: has a byte that is not UTF-8, although the rest is")
    encoding = "cp1252"
    text = content.decode(encoding, errors="replace")
    if "\ufffd" in text or _NOT_WESTERN.search(text):
        from charset_normalizer import from_bytes

        match = from_bytes(content, cp_isolation=_CODE_PAGES).best()
        if match is None:
            raise InputError(f"{name}: is not text in any encoding we know; save it as UTF-8")
        encoding, text = match.encoding, str(match)
    note(f"{name}: is not UTF-8, so it was read as {encoding}. If names look wrong, save it as UTF-8.")
    return text
