"""Bytes become text."""

import codecs
import re
from dataclasses import dataclass, replace

from partscount.findings import InputError, error

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "big5", "cp949", "euc_jp", "koi8_r", "mac_roman"]
_STRAY = re.compile("[\udc80-\udcff]")
_HINT = "Save it as UTF-8. A BOM's block can also name its 'encoding'."


@dataclass(frozen=True)
class Text:
    """`content` ends its lines with LF. `guessed` says that another encoding could fit as well."""

    content: str
    encoding: str
    guessed: bool
    stray_byte_line: int | None = None


def decode(content: bytes, file: str, encoding: str | None) -> Text:
    is_utf_8 = not encoding or encoding.lower().replace("_", "-") in ("utf-8", "utf8", "utf-8-sig")
    if is_utf_8 and (mended := _with_strays_mended(content)):
        text, line = mended
        return replace(decode(text.encode(), file, "utf-8"), guessed=not encoding, stray_byte_line=line)
    name, guessed = (encoding, False) if encoding else _detect(content, file)
    try:
        text = content.decode(name)
        if not text.isascii():
            text.encode()  # Some codecs let lone surrogates through.
    except (ValueError, LookupError) as fault:
        raise InputError(error("bad-encoding", file, None, f"the text cannot be decoded: {fault}", _HINT)) from None
    text = text.removeprefix("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        hint = "Export it as CSV, xlsx, xls or ods."
        raise InputError(error("unreadable-file", file, None, "this is neither text nor a spreadsheet", hint))
    return Text(text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text, name, guessed)


def _with_strays_mended(content: bytes) -> tuple[str, int] | None:
    """UTF-8 into which an editor has put a few Western bytes, and the line of the first. None for any other text."""
    if content.isascii() or _decodes(content, "utf-8") or b"\0" in content[:2000]:
        return None
    text = content.decode(errors="surrogateescape")
    strays, first = len(_STRAY.findall(text)), _STRAY.search(text)
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - strays
    if first is None or (sound < strays and not content.startswith(codecs.BOM_UTF8)):
        return None
    mended = _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", errors="replace"), text)
    return mended, len(re.findall(r"\r\n?|\n", text[: first.start()])) + 1


def _detect(content: bytes, file: str) -> tuple[str, bool]:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name, False
    start = content[:2000]
    if start.rstrip(b"\0").count(0) > len(start) / 4:
        return ("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"), False
    if content.isascii() or _decodes(content, "utf-8"):
        return "utf-8", False
    sample = b"\n".join([line for line in content[:5_000_000].splitlines() if not line.isascii()][:500]) or content
    # A few signs and accents, such as µ and é, are too little for statistics, and are all that Western files have.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    western = re.compile(rb"[\xb0\xb1\xb5\xba\xae\xa9\xa0\xb2\xbc-\xbe\xd7\x80\x91-\x99]+|.|[\xdf-\xff]{2}")
    if _decodes(content, "cp1252") and sum(not western.fullmatch(run) for run in runs) <= len(runs) / 10:
        return "cp1252", False
    from charset_normalizer import from_bytes

    matches = [match.encoding for match in from_bytes(sample, cp_isolation=_CODE_PAGES)]
    for name in (*matches, *_CODE_PAGES):
        if _decodes(content, name):
            return name, True
    raise InputError(error("bad-encoding", file, None, "the text is in no known encoding", _HINT))


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True
