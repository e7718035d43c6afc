"""From bytes to text: compression, encodings and line ends."""

from __future__ import annotations

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from dataclasses import dataclass

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16-le": "Unicode (UTF-16, little-endian)",
    "utf-16-be": "Unicode (UTF-16, big-endian)",
    "utf-32-le": "Unicode (UTF-32, little-endian)",
    "utf-32-be": "Unicode (UTF-32, big-endian)",
    "cp1252": "Western European (Windows)",
    "iso8859-1": "Western European (Latin-1)",
    "mac-roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "iso8859-15": "Western European (Latin-9)",
    "cp1250": "Central European (Windows)",
    "iso8859-2": "Central European (Latin-2)",
    "cp1257": "Baltic (Windows)",
    "iso8859-13": "Baltic (Latin-7)",
    "cp1251": "Cyrillic (Windows)",
    "iso8859-5": "Cyrillic (ISO)",
    "koi8-r": "Cyrillic (KOI8-R)",
    "cp1253": "Greek (Windows)",
    "iso8859-7": "Greek (ISO)",
    "cp1254": "Turkish (Windows)",
    "iso8859-9": "Turkish (Latin-5)",
    "cp1255": "Hebrew (Windows)",
    "iso8859-8": "Hebrew (ISO)",
    "cp1256": "Arabic (Windows)",
    "iso8859-6": "Arabic (ISO)",
    "cp932": "Japanese (Shift JIS)",
    "euc_jp": "Japanese (EUC)",
    "gb18030": "Simplified Chinese (GB)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean",
}
# Each further candidate makes a wrong guess likelier, so the rest must be named.
_GUESSED = (
    "cp1252", "cp850", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp950", "cp949",
)  # fmt: skip
_WIDER = {
    "ascii": "utf-8",
    "utf-8-sig": "utf-8",
    "shift_jis": "cp932",
    "gbk": "gb18030",
    "gb2312": "gb18030",
    "big5": "cp950",
    "euc_kr": "cp949",
}
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKED = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']([\w-]+)""")
_BINARY = re.compile("[\x00-\x08\x0e-\x1f]")
_LINE_ENDS = ("\r\r\n", "\r\n", "\r\r", "\r", "\x0c", "\x85", "\u2028", "\u2029")
# Text copied from a chat or a README has Markdown's fences, or its rule under a table's header.
_MARKDOWN = re.compile(r"^(?:```\w*|\|?(?: *+:?-++:? *+\|)++(?: *+:?-++:?)?) *$", re.MULTILINE)
_PADDING = "\u200b\u200e\u200f\u2060"


@dataclass(frozen=True)
class Decoded:
    text: str
    """With every line ending in a line feed, and no byte-order mark."""
    encoding: str
    guessed: bool
    """A legacy code page that the file does not name."""


def unpack(data: bytes) -> bytes:
    """The bytes themselves, or what they hold if they are gzipped."""
    limits.check_size(len(data))
    # Twice, since a download of a .gz file sometimes arrives compressed again.
    for _ in range(2):
        if data.startswith(b"\x1f\x8b"):
            try:
                data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.MOST_BYTES + 1)
            except (OSError, EOFError, zlib.error):
                raise ReadError(
                    "The gzip file is damaged or cut short. Download or compress it again."
                ) from None
            limits.check_size(len(data))
    return data


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    guessed = False
    if encoding:
        codec = _codec(encoding, data)
        if codec is None:
            raise ReadError(
                f"{shown(encoding)} is not a value of encoding. Use one of: {', '.join(ENCODINGS)}."
            )
    else:
        codec = _wide_unicode(data) or ("utf-8" if _fits(data, "utf-8") else _declared(data))
        if codec is None:
            data = data.removeprefix(codecs.BOM_UTF8)
            _refuse_damaged_utf8(data)
            codec, guessed = _code_page(data), True
    try:
        # DOS programs end a file with Ctrl-Z, and some exports pad it with zeros.
        text = data.decode(codec).replace("\ufeff", "").rstrip("\x00\x1a")
    except UnicodeError:
        raise ReadError(
            f"The file is not valid {ENCODINGS[codec]} text. Choose another encoding, or save it "
            "again as UTF-8."
        ) from None
    for end in _LINE_ENDS:
        if end[0] in text:
            text = text.replace(end, "\n")
    _refuse_binary(text[:4096])
    if "```" in text or "|" in text:
        text = _MARKDOWN.sub("", text)
    return Decoded(composed(text), codec, guessed)


def composed(text: str) -> str:
    """A Mac may store é as e and an accent, which would make one name look like two."""
    return unicodedata.normalize("NFC", text)


def split_lines(text: str) -> list[str]:
    if text.count("\n") > limits.MOST_ROWS:
        raise limits.too_many("lines", limits.MOST_ROWS)
    return text.split("\n")


def trimmed(text: str) -> str:
    """Without the spaces around it, the invisible ones from web pages included."""
    return text.strip() if text.isascii() else text.strip().strip(_PADDING).strip()


def shown(text: str, most: int = 60) -> str:
    """A piece of the file, in quotes and short enough for a message."""
    line = "".join(letter if letter.isprintable() else " " for letter in text[:most])
    return f"“{line.strip()}{'…' if len(text) > most else ''}”"


def _codec(encoding: str, data: bytes) -> str | None:
    try:
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        return None
    if name in ("utf-16", "utf-32"):
        name += "-be" if (_wide_unicode(data) or "").endswith("be") else "-le"
    name = _WIDER.get(name, name)
    return name if name in ENCODINGS else None


def _fits(data: bytes, codec: str) -> bool:
    if codec == "utf-8" and data.isascii():
        return True
    try:
        data.decode(codec)
    except UnicodeError:
        return False
    return True


def _wide_unicode(data: bytes) -> str | None:
    for codec in _MARKED:
        if data.startswith("\ufeff".encode(codec)):
            return codec
    # With no mark, the zero bytes of separators and Latin letters give the layout away.
    start = data[:4096].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if (even + odd) * 16 <= len(start):
        return None
    codecs_to_try = ["utf-32-le", "utf-32-be"]
    # Nearly any bytes are valid UTF-16, but only text keeps its zeros to one side.
    if min(even, odd) * 4 < max(even, odd):
        codecs_to_try.append("utf-16-le" if odd > even else "utf-16-be")
    return next((codec for codec in codecs_to_try if _fits(data, codec)), None)


def _declared(data: bytes) -> str | None:
    found = _DECLARED.match(data[:200])
    codec = _codec(found[1].decode(), data) if found else None
    if found and not codec:
        raise ReadError(
            f"The file names its encoding as {shown(found[1].decode())}, which cannot be read. "
            "Save it as UTF-8, or choose an encoding."
        )
    return codec if codec and not codec.startswith("utf") else None


def _refuse_binary(start: str) -> None:
    controls = list(_BINARY.finditer(start))
    if len(controls) > 4:
        raise ReadError(
            "This is neither text nor an Excel workbook. Export the file as CSV, .xlsx or plain "
            "text, and unpack any archive other than gzip."
        )
    if controls:
        line = start.count("\n", 0, controls[0].start()) + 1
        raise ReadError(f"Line {line} holds a control character. Remove it, or retype the line.")


def _refuse_damaged_utf8(data: bytes) -> None:
    """Falling back on a code page for one bad byte would garble every other accent."""
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - damaged
    if sound > 2 * damaged:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise ReadError(
            f"The file is UTF-8, but line {line} holds a character that is not. Retype that "
            "line, or choose an encoding."
        )


def _code_page(data: bytes) -> str:
    start = data[: 2**20]
    # A few accents among Latin letters are too little for a detector, which then picks at random.
    if not re.search(rb"[\x80-\xff]{3}", start):
        if re.search(rb"[a-z][\x80-\x84\x87-\x90\x9f][a-z]|[a-z]\x8e", start):
            return "mac-roman"
        if _fits(data, "cp1252"):
            return "cp1252"
    from charset_normalizer import from_bytes

    sample = b"\n".join([line for line in start.splitlines() if not line.isascii()][:200])
    legacy = list(_GUESSED)
    high = re.sub(rb"[\x00-\x7f]", b"", sample)
    if sum(byte >= 0xE0 for byte in high) > 0.7 * len(high):
        # Lower-case Cyrillic and Greek, which in a short file also pass for Chinese or Korean.
        legacy = ["cp1251", "cp1253"]
    for match in from_bytes(sample[:20_000], cp_isolation=legacy):
        codec = _codec(match.encoding, data)
        if codec and _fits(data, codec):
            return codec
    return "cp1252" if _fits(data, "cp1252") else "iso8859-1"
