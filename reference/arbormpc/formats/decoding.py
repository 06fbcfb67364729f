"""From bytes to text. What the file says of itself comes first, and a guess is never silent."""

import codecs
import re

from arbormpc.errors import InputError
from arbormpc.formats.messages import fault, located, quoted

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]+)["']""")
_LINE_ENDS = ("\r\r\n", "\r\n", "\r")
# Western words have an accent here and there; other scripts are runs of high bytes.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]")


def decode(data: bytes, name: str, encoding: str | None) -> tuple[str, list[str]]:
    """The text of `data`, with `\\n` for every line end, and the notices about it."""
    notices = []
    if known := stated_encoding(data, encoding):
        text = _decode_as(data, known, name)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            text, notice = _decode_as_western(data, name, error.start)
            notices.append(notice)
    del data  # At most two copies of a large file are held at a time.
    for end in _LINE_ENDS:
        text = text.replace(end, "\n")
    if (at := text.find("\0")) >= 0:
        raise _binary(name, text.count("\n", 0, at) + 1)
    # Files that were joined keep a mark at each seam; DOS tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a"), notices


def _binary(name: str, line: int) -> InputError:
    return fault(name, "a NUL byte: this is no text file, or it needs --encoding", line)


def stated_encoding(data: bytes, named: str | None = None) -> str | None:
    """The encoding of a byte-order mark, or the `named` one, or one that the first bytes show."""
    if stated := next((encoding for mark, encoding in _MARKS if data.startswith(mark)), named):
        return stated
    # Separators and line ends are ASCII, so in UTF-16 their zero bytes fall on one side.
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > max(4 * min(even, odd), len(head) // 32, 1):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _XML_ENCODING.match(data)
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith((b"utf-16", b"utf-32")):
        return declared[1].decode()
    return None


def _decode_as(data: bytes, encoding: str, name: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = _line_after(data[: error.start], encoding)
        cause = f"byte 0x{error.object[error.start]:02x} is not valid {encoding}"
        raise fault(name, f"{cause}; name the right encoding with --encoding", line) from None
    except (LookupError, ValueError):
        cause = f"the encoding {quoted(encoding)} is unknown"
        raise fault(name, f"{cause}; give --encoding a name such as utf-8 or cp1252") from None


def _decode_as_western(data: bytes, name: str, first: int) -> tuple[str, str]:
    line = _line_after(data[:first])
    if b"\0" in data:
        raise _binary(name, line)
    cause = f"byte 0x{data[first]:02x} is not UTF-8"
    if _NOT_WESTERN.search(data):
        advice = "name its code page with --encoding, such as cp1250, cp1251 or cp932"
        raise fault(name, f"{cause}, and the text does not look Western; {advice}", line)
    if not data.decode("utf-8", "ignore").isascii():
        advice = "mend the line, or name the one encoding with --encoding"
        raise fault(name, f"{cause}, though other text in the file is; {advice}", line)
    notice = f"{cause}, so Windows-1252 is assumed; --encoding names another code page"
    return data.decode("cp1252"), located(name, notice, line)


def _line_after(data: bytes, encoding: str = "latin-1") -> int:
    try:
        text = data.decode(encoding)
    except UnicodeError:
        text = data.decode("latin-1")
    return len(re.findall("|".join([*_LINE_ENDS, "\n"]), text)) + 1
