"""Files of measurements that are not read, each with the way to get one that is."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple, NoReturn

from ragrid_core.errors import ReadError
from ragrid_core.formats.tables import foreign


class Unread(NamedTuple):
    phrase: str
    way_out: str

    def refuse(self) -> NoReturn:
        raise ReadError(f"This is {self.phrase}, from which no table is read. {self.way_out}")


def _in_python(call: str) -> str:
    return f'Convert it to AnnData in Python: {call}.write_h5ad("data.h5ad").'


LOOM = Unread("a Loom file", _in_python("scanpy.read_loom(file)"))
TENX = Unread("a 10x Genomics HDF5 matrix", _in_python("scanpy.read_10x_h5(file)"))
H5SEURAT = Unread(
    "an h5Seurat file", 'Convert it to AnnData in R: SeuratDisk::Convert(file, dest = "h5ad").'
)
MUDATA = Unread(
    "a MuData file",
    'Save one modality as AnnData in Python: mudata.read(file)["rna"].write_h5ad("data.h5ad").',
)
OTHER_HDF5 = Unread("an HDF5 file, but not AnnData", "Export the table as CSV or .h5ad.")

_MATRIX_MARKET = Unread(
    "a Matrix Market file, as 10x Genomics writes", _in_python("scanpy.read_10x_mtx(folder)")
)
_ONE_SAMPLE = "Join all samples into one table of genes, as tximport does, and save it as CSV."
_AS_TABLE = "Export the table as CSV or .xlsx."
_FROM_PYTHON = 'In Python, save the table with frame.to_csv("data.csv").'
_NO_MEASUREMENTS = "It holds no measurements: choose a table of samples and genes."
_XML = r"\s*+(?:<[?!][^>]*+>\s*+)*+"
_TEXTS = {
    r"%%MatrixMarket": _MATRIX_MARKET,
    r"Name\tLength\tEffectiveLength\tTPM": Unread("Salmon's output for one sample", _ONE_SAMPLE),
    r"target_id\tlength\teff_length": Unread("kallisto's output for one sample", _ONE_SAMPLE),
    r"\w+_id\t\S+\tlength\teffective_length\texpected_count": Unread(
        "RSEM's output for one sample", _ONE_SAMPLE
    ),
    r"N_unmapped(\t\d+){3}\nN_multimapping|(#.*\n)?gene_id\t.*\tunstranded\tstranded_first": Unread(
        "STAR's gene counts for one sample",
        "Join the column for your library's strand from each sample into one table.",
    ),
    r"Status\t.*\nAssigned\t": Unread(
        "the summary of a featureCounts run", "Choose the file of counts beside it."
    ),
    r"##fileformat=VCF": Unread("a VCF file of variants", _NO_MEASUREMENTS),
    r"(#.*\n)*+([^\t\n]+\t){3}\d+\t\d+\t[^\t\n]+\t[-+.]\t[012.]\t\w+[ =]": Unread(
        "a GTF or GFF annotation", _NO_MEASUREMENTS
    ),
    r"\[CEL\]\nVersion": Unread(
        "an Affymetrix CEL file", "Summarise the arrays first, as oligo::rma does, and save a CSV."
    ),
    r"@\S+.*\n[ACGTN]{20,}\n\+|>\S+.*\n[ACGTN]{20,}\n": Unread(
        "a file of sequences (FASTQ or FASTA)", "Count the reads of each gene first."
    ),
    r"(?i:\s*<(!doctype html|html|table))": Unread(
        "a web page", "Download the table itself, or copy it into a spreadsheet and save it."
    ),
    rf"{_XML}<sbml\b": Unread("an SBML model", _NO_MEASUREMENTS),
    rf"{_XML}<rdf:RDF\b": Unread("a BioPAX or other RDF file", _NO_MEASUREMENTS),
    rf"{_XML}<Pathway\b": Unread("a GPML pathway", _NO_MEASUREMENTS),
    rf"{_XML}<Workbook\b": Unread("an Excel 2003 XML workbook", _AS_TABLE),
    rf"(?=\s*<\?xml){_XML}<|\s*<graphml\b": Unread("an XML file", _AS_TABLE),
    r'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:': Unread("a JSON file", _AS_TABLE),
    r"\s*(array\(|tensor\()?\[\[\s*[-\d]": Unread(
        "a printed NumPy array", 'Save it with numpy.savetxt("data.csv", x, delimiter=",").'
    ),
    r"(?s:.*)\n\[\d+ rows x \d+ columns\]": Unread(
        "a printed pandas table with parts left out", _FROM_PYTHON
    ),
    r"(?s:.*)(\n# \S+ (with )?[\d,]+ more (rows|variables)|DataFrame with \d+ rows and"
    r"|\[ reached .*max\.print)": Unread(
        "a printed R object, with parts left out", 'Save it with write.csv(x, "data.csv").'
    ),
}
_BINARY_WAYS_OUT = {
    foreign.R_DATA: 'In R, save the matrix with write.csv(x, "data.csv"), or a single-cell '
    "object as .h5ad with zellkonverter or anndataR.",
    foreign.PICKLE: _FROM_PYTHON,
    foreign.ARCHIVE: "Unpack it and choose the file inside.",
}


def unread_text(text: str) -> Unread | None:
    # R and pandas tell at the end what they left out.
    start = text[:5000] + text[5000:][-500:]
    return next((kind for pattern, kind in _TEXTS.items() if re.match(pattern, start)), None)


def refuse_foreign(data: bytes) -> None:
    if name := foreign.foreign_format(data):
        Unread(name, _BINARY_WAYS_OUT.get(name, _AS_TABLE)).refuse()


def refuse_folder(path: Path) -> NoReturn:
    if any(path.glob("*matrix.mtx*")):
        _MATRIX_MARKET._replace(phrase="a 10x Genomics folder").refuse()
    if (path / ".zgroup").exists() or (path / "zarr.json").exists():
        Unread("a Zarr folder", _in_python("anndata.read_zarr(folder)")).refuse()
    raise ReadError(f"{path} is a folder. Name the files in it instead.")
