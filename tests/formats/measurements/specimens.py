"""One small table in every format, and short ways to read text."""

import io

import h5py
import numpy as np
from scipy import sparse

from ragrid_core.formats.measurements.by_format.anndata import anndata_parts, assembled
from ragrid_core.formats.measurements.measured import Request
from ragrid_core.formats.measurements.samples import read_measurements

GENES = ("Raf", "Mek", "Erk")
COUNTS = [[12, 0, 7], [30, 41, 5], [8, 19, 0], [55, 3, 26]]
"""Samples by genes."""
SAMPLES = ("GSM1", "GSM2", "GSM3", "GSM4")


def _tabbed(*lines):
    return "".join(line.replace("|", "\t") + "\n" for line in lines)


def _rows(*starts):
    columns = zip(*COUNTS, strict=True)
    return [
        "|".join([start, *map(str, counts)]) for start, counts in zip(starts, columns, strict=True)
    ]


def _soft_sample(name, counts, genotype):
    return [
        f"^SAMPLE = {name}",
        "!Sample_platform_id = GPL1",
        f"!Sample_characteristics_ch1 = genotype: {genotype}",
        "#VALUE = signal",
        "!sample_table_begin",
        "ID_REF|VALUE|ABS_CALL",
        *(f"{probe}_at|{count}|P" for probe, count in enumerate(counts)),
        "!sample_table_end",
    ]


_NAMES = "|".join(SAMPLES)
_GENOTYPES = ("wt", "wt", "ko", "ko")
SPECIMENS = {
    "Table": _tabbed("|".join(GENES), *("|".join(map(str, row)) for row in COUNTS)),
    "GCT 1.2": _tabbed(
        "#1.2", "3|4", f"Name|Description|{_NAMES}", *_rows("Raf|na", "Mek|a, b; c", "Erk|")
    ),
    "GCT 1.3": _tabbed(
        "#1.3",
        "3|4|2|2",
        f"id|entrez|landmark|{_NAMES}",
        "genotype|-666|-666|wt|wt|ko|ko",
        "dose|-666|-666|0|0|10|10",
        *_rows("Raf|5894|1", "Mek|5604|0", "Erk|5594|1"),
    ),
    "GEO series matrix": _tabbed(
        '!Series_title|"A test, of sorts"',
        "",
        "!Sample_characteristics_ch1|" + "|".join(f'"genotype: {each}"' for each in _GENOTYPES),
        "!series_matrix_table_begin",
        f'"ID_REF"|{_NAMES}',
        *_rows('"Raf"', '"Mek"', '"Erk"'),
        "!series_matrix_table_end",
    ),
    "GEO SOFT DataSet": _tabbed(
        "^DATABASE = Geo",
        "^DATASET = GDS1",
        *("^SUBSET = GDS1_1", "!subset_description = wt", "!subset_sample_id = GSM1,GSM2"),
        "!subset_type = genotype",
        *("^SUBSET = GDS1_2", "!subset_description = ko", "!subset_sample_id = GSM3,GSM4"),
        "!subset_type = genotype",
        "^DATASET = GDS1",
        "#ID_REF = Platform reference identifier",
        "!dataset_table_begin",
        f"ID_REF|IDENTIFIER|{_NAMES}|Gene ID",
        *(row + "|5894" for row in _rows("0_at|Raf", "1_at|Mek", "2_at|Erk")),
        "!dataset_table_end",
    ),
    "GEO SOFT series": _tabbed(
        "^SERIES = GSE1",
        "^PLATFORM = GPL1",
        "!platform_table_begin",
        "ID|Gene Symbol",
        *(f"{probe}_at|{gene}" for probe, gene in enumerate(GENES)),
        "!platform_table_end",
        *(
            line
            for sample in zip(SAMPLES, COUNTS, _GENOTYPES, strict=True)
            for line in _soft_sample(*sample)
        ),
    ),
    "featureCounts": _tabbed(
        '# Program:featureCounts v2.0.3; Command:"featureCounts" "-a" "genes.gtf"',
        f"Geneid|Chr|Start|End|Strand|Length|{_NAMES}",
        *_rows("Raf|1;1;1|1;50;90|9;70;99|+;+;+|40", "Mek|2|100|900|-|801", "Erk|3|5|65|+|61"),
    ),
    "HTSeq": _tabbed(
        *_rows(*GENES),
        "__no_feature|900|800|700|600",
        "__ambiguous|1|2|3|4",
        "__not_aligned|0|0|0|0",
    ),
}
DIFFERENTIAL = {
    "DESeq2": '"","baseMean","log2FoldChange","lfcSE","stat","pvalue","padj"\n'
    '"Mek",730.5,-2,0.25,-8,0.001,0.002\n"Erk",9.5,0.5,1,0.5,0.6,NA\n',
    "edgeR": "logFC\tlogCPM\tLR\tPValue\tFDR\nMek\t-2\t7.5\t64\t0.001\t0.002\n"
    "Erk\t0.5\t1.5\t0.25\t0.6\tNA\n",
    "limma": "ID,adj.P.Val,P.Value,t,B,logFC\nMek,0.002,0.001,-8,3.5,-2\nErk,,0.6,0.5,-4,0.5\n",
    "Seurat": '"","p_val","avg_log2FC","pct.1","pct.2","p_val_adj"\n'
    '"Mek",0.001,-2,0.1,0.9,0.002\n"Erk",0.6,0.5,0.5,0.4,NA\n',
    "scanpy": ",names,scores,logfoldchanges,pvals,pvals_adj\n0,Mek,-3.3,-2,0.001,0.002\n"
    "1,Erk,0.5,0.5,0.6,\n",
}


def read(*lines, **options):
    return read_measurements("\n".join(lines).encode(), **options)


def told(table):
    return " ".join(table.notes)


def values_of(table):
    return table.matrix(table.names).tolist()


def h5ad(values=COUNTS, encoding="csr", edit=lambda file: None):
    """An AnnData file with genes g0, g1 and so on."""
    values, out = np.asarray(values), io.BytesIO()
    with h5py.File(out, "w") as file:
        if encoding == "dense":
            file["X"] = values
        else:
            matrix = getattr(sparse, f"{encoding}_array")(values)
            for part in ("data", "indices", "indptr"):
                file[f"X/{part}"] = getattr(matrix, part)
            file["X"].attrs.update({"encoding-type": f"{encoding}_matrix", "shape": values.shape})
        for frame, letter, length in zip(("obs", "var"), "cg", values.shape, strict=True):
            file[f"{frame}/_index"] = [f"{letter}{place}" for place in range(length)]
        edit(file)
    return out.getvalue()


def read_h5ad(data, matrix=None, **request):
    """Without the child process, which takes half a second to start."""
    return assembled(*anndata_parts(data, matrix, Request(**request)))
