"""Files that hold no text, known by their first bytes, so that a refusal can name them."""

from __future__ import annotations

import re

R_DATA = "an R data file (RDS or RData)"
PICKLE = "a Python pickle"
ARCHIVE = "an archive other than gzip"

_SIGNATURES = {
    R_DATA: rb"RD[XAB][23]\n|[XB]\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0|A\n[23]\n\d{6}\n",
    PICKLE: rb"\x80[\x02\x03][c}\](]|\x80[\x04\x05]\x95",
    ARCHIVE: rb"BZh\d1AY|\xfd7zXZ\0|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|.{257}ustar(?:\0|  \0)",
    "a NumPy array": rb"\x93NUMPY",
    "a Parquet or Feather file": rb"PAR1\x15|ARROW1\0|FEA1\0",
    "a MATLAB file": rb"MATLAB \d\.\d MAT-file",
    "a flow cytometry file (FCS)": rb"FCS\d\.\d {4}",
    "a PDF document": rb"%PDF-",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*",
}


def foreign_format(data: bytes) -> str | None:
    """
    >>> foreign_format(b"%PDF-1.7"), foreign_format(b"PAR1,PAR2")
    ('a PDF document', None)
    """
    return next((name for name, start in _SIGNATURES.items() if re.match(start, data, re.S)), None)
