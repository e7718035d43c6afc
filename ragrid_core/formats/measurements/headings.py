"""What the words along a table's edges usually mean."""

from __future__ import annotations

import re


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


SAMPLE_HEADING = _words(
    r"(sample|cell|patient|subject|obs|observation|replicate)s?[ _.-]?(id|name|number|no)?|barcode"
)
GENE_HEADING = _words(
    r"((hgnc|hugo|mgi|external|official)[ _.-]?)?"
    r"(gene|protein|probe|transcript|feature|ensembl|entrez|symbol|y?orf)s?"
    r"([ _.-]?(gene|stable|id|name|symbol)s?)*|id_ref|protein[ _.]groups?"
)
_NEUTRAL_HEADING = _words(
    r"rows?[ _.-]?(id|name|number|no)?|id|index|name|unnamed: 0(\.\d)?|\.\.\.1"
)

PERTURBATION_HEADING = _words(
    r"perturbations?|(target|targeted|perturbed)[ _.-]?gene|(gene|guide|sgrna|grna)[ _.-]?target"
)
CONDITION_HEADING = _words(rf"conditions?|{PERTURBATION_HEADING.pattern}")
# These also name real variables, so they hold conditions only where a control is among them.
LOOSE_CONDITION_HEADING = _words(
    r"gene|target|guide|s?grna|ko|knock[ _-]?(out|down)|intervention|perturbed"
)
_CONTROL = _words(
    r"((neg(ative)?[ _.-]?)?(control|ctrl)s?|non[ _.-]?target(ing)?([ _.-]control)?|ntc)"
    r"([ _.-]?\d+)?"
    r"|(nt|wt|wild[ _.-]?type|untreated|unperturbed|scrambled?|mock|vehicle|dmso)([ _.-]\d+)?"
)

# Numbers that describe a sample, beside the genes. No experiment can target one.
GROUP_HEADING = _words(
    r"(batch|plate|lane|replicate|donor|cluster)([ _.-]?(id|number|no))?|seurat_clusters|leiden"
    r"|louvain"
)
SAMPLE_ANNOTATION = _words(
    r"lib(rary)?[ _.-]?size|size[ _.-]?factors?|(total|n)[ _.-]?(counts|umis?)(_mt)?|eweight"
    r"|n[ _.-]?genes(_by_counts)?|n(count|feature)_(rna|sct|adt)|percent[_.](mt|mito|ribo)"
    r"|pct_counts_\w+"
)
# Numbers that describe a gene, beside the samples.
_OF_GENE = r"((gene|transcript|exon|cds|protein|sequence|effective|eff|merged)[ _.-]?)?"
CHROMOSOME = _words(rf"#?{_OF_GENE}(chr|chrom|chromosome((/scaffold)?[ _.-]?name)?|seqnames?)")
START = _words(rf"{_OF_GENE}(chrom)?start([ _.-]?pos(ition)?| \(bp\))?")
GENE_ANNOTATION = _words(
    rf"{CHROMOSOME.pattern}|{START.pattern}|({_OF_GENE}(length|end|strand|biotype|coverage)"
    rf"|end[ _.-]?pos(ition)?|stop|width|{_OF_GENE}(% )?gc([ _.-]?content)?|gweight|gorder|copies"
    r"|(entrez|ncbi)([ _.-]?gene)?([ _.-]?id)?|gene[ _.-]?id|sd|std|stdev|variance"
    r"|(# |(n|num|number of)[ _.]?)(\w+[ _.])?(exons|peptides|proteins|psms|sequences|aas)"
    r"|(unique )?peptides|mol\. weight|mw|calc\. pi)( ?[(\[].{1,40}[)\]])?"
)
# To be searched for, as in logFC.treated or ctrl_p_val. PVALB is a gene.
TEST_FIGURE = _words(
    r"(?<![a-z])([pqs][ _.-]?val(ue)?s?|p[ _.-]?adj(ust(ed)?)?|fdr|lfc(se)?|avg_diff|myauc"
    r"|(log2?[ _.(-]?)?fold[ _.-]?changes?|log2?[ _.-]?fc|basemean|aveexpr|logcpm)(?![a-z])"
)
# A long table has a column of genes and one of values.
MEASURED_HEADING = _words(rf"{GENE_HEADING.pattern}|target([ _.-]?name)?|variable|detector|analyte")
VALUE_HEADING = _words(
    r"values?|expr(ession)?|c[tq]|counts?|tpm|[fr]pkm|cpm|intensity|abundance|level|signal"
)
# R puts an X before a name that starts with an underscore.
UNASSIGNED_READS = re.compile(
    r"(X?__)?(no_feature|too_low_aQual|not_aligned|alignment_not_unique)|X?__ambiguous"
    r"|N_(unmapped|multimapping|noFeature|ambiguous)"
)

# An archive's number, a file or a cell's barcode, which no gene is called.
SAMPLE_ID = _words(
    r"(gsm|[sed]rr)[ _.-]?\d+|(tcga|gtex)[-.]\S+|.+\.(bam|cel|raw|mzml|rcc|fastq)(\.gz)?"
    r"|(\S+_)?[ACGT]{14,}([-_.]\S+)?"
)
SAMPLE_NAME = _words(
    rf"(sample|cell|patient|rep|replicate|ctrl|control)[ _.-]?\d+|{SAMPLE_ID.pattern}"
)
SHORT_SAMPLE_NAME = _words(r"s[ _.-]?\d+")
GENE_ID = re.compile(
    r"ENS[A-Z]{0,4}[GTP]\d{11}(\.\d+)?|FBgn\d{7}|WBGene\d{8}|AT[1-5CM]G\d{5}|\d+_(\w_)?at|ILMN_\d+"
    r"|[NX][MR]_\d{6,}(\.\d+)?"
)


def is_control(label: str) -> bool:
    """
    >>> [is_control(label) for label in ("Control", "non-targeting", "NT", "ctrl_2", "WT1")]
    [True, True, True, True, False]
    """
    return bool(_CONTROL.fullmatch(label))


def heads_names(cell: str) -> bool:
    """Whether a column under this heading would hold the names of the rows."""
    return any(kind.fullmatch(cell) for kind in (SAMPLE_HEADING, GENE_HEADING, _NEUTRAL_HEADING))
