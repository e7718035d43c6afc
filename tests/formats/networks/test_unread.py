"""What is no network is refused by its name, and never read for want of anything better."""

import gzip
import io
import pickle
import zipfile

import h5py
import networkx as nx
import numpy as np
import pytest

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.reading import MeasurementsError, ResultsError
from tests.formats.samples import edges, noted, read


def session():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("CytoscapeSession-2024_01_01-12_00/3.0.0.version", "")
    return out.getvalue()


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ('<?xml version="1.0"?><sbml xmlns="urn:s"><model/></sbml>', "SBML.*cy3sbml"),
        ('<rdf:RDF xmlns:rdf="urn:r"></rdf:RDF>', "BioPAX.*as SIF"),
        ('<Pathway xmlns="urn:p" Name="x"/>', "GPML.*WikiPathways"),
        ("\n".join(nx.generate_gexf(nx.path_graph(2))), "GEXF.*Gephi"),
        ("<graph><variables></variables></graph>", "Tetrad's XML"),
        ('{"nodes": [], "edgesSet": []}', "Tetrad's JSON"),
        (gzip.compress(b"X\n\0\0\0\x03\0\x04\x03\x01", mtime=0), "RDS.*write.csv"),
        (pickle.dumps({"a": 1}, protocol=4), "pickle.*write_graphml"),
        (session(), "Cytoscape session.*Export"),
        ("targets, factors\nA, B & !C\nB, A", "BoolNet"),
        ("A, B & !C\nB, A\nC, A | B", "BoolNet"),
        ("IGRAPH 1a2b3c4 DN-- 3 2 --\n+ edges:\n[1] Raf->Mek Mek->Erk", "printed R object"),
        ('$Raf\n[1] "Mek"\n\n$Mek\n[1] "Erk"', "printed R object"),
        ("# A tibble: 1 × 2\n  from  to\n  <chr> <chr>\n1 Raf   Mek", "printed R object"),
        ("  model:\n    [partially directed graph]\n  nodes: 6", r"bnlearn.*arcs\(x\)"),
        (str(nx.path_graph(3)), "printed Python object"),
        (str({"Raf": ["Mek"], "Mek": []}), "printed Python object"),
        (str(np.eye(100)), "NumPy array that is cut short"),
        ("library(bnlearn)\nx <- y", "R script"),
        ("graph TD\nA --> B", "Mermaid"),
        ("1 A\n2 B\n#\n1 2", "Trivial Graph Format"),
        ("SET1\tna\tA\tB\nSET2\tna\tC\tD\n", "gene sets"),
        ("X E @1.0,2.0\nY O @2.0,1.0\n\nX Y", "dagitty's old"),
        ("sample,condition\ns1,ctrl\ns2,ctrl\ns3,ko", "describes samples"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_known_kind_is_named_with_the_way_out(data, name):
    with pytest.raises(ReadError, match=name):
        read(data)


@pytest.mark.parametrize(
    "text",
    [
        "Dear Anna,\n\nThank you for the data. I will look at it tomorrow.\n\nBest wishes,\nTom",
        "Liebe Anna,\nvielen Dank für die Daten\nIch melde mich morgen wieder\nViele Grüße\nTom",
        "Hola Ana, espero que estés bien\nTe envío los datos, como prometido\nSaludos, Juan",
        "Hi Tom\nSee attached\nCheers\nAnna",
        "Hi Tom,\nI think Raf -> Mek is right\nBest",
        "milk\neggs\nbrown bread\norange juice",
        "roses are red\nviolets are blue\nsugar is sweet",
        "# Title\n\nSome text here about things\n\n- item one\n- item two",
        "name: test\nversion: 1\nauthor: nobody",
        "[section]\nkey = value\nother = 3",
    ],
    ids=range(10),
)
def test_ordinary_text_is_no_graph(text):
    with pytest.raises(ReadError, match=r"ordinary text|No format of network fits"):
        read(text)


def test_the_user_can_insist():
    assert edges("roses are red\nviolets are blue", format="sif") == "roses>red violets>blue"


def test_pairs_that_never_meet_are_pointed_out():
    assert noted(read("A1,B1\nA2,B2\nA3,B3\nA4,B4"), "no two edges meet")


def test_measurements_and_results_are_sent_where_they_belong():
    with pytest.raises(MeasurementsError, match="GCT"):
        read("#1.2\n1\t2\nName\tDescription\ts1\ts2\nRaf\tna\t1\t2")
    with pytest.raises(ResultsError, match="ragrid record"):
        read(",baseMean,log2FoldChange,lfcSE,stat,pvalue,padj\nMek,9,-2,0.3,-6,0.001,0.002")


def test_loom_is_named():
    out = io.BytesIO()
    with h5py.File(out, "w") as file:
        file["matrix"], file["row_attrs/Gene"], file["col_attrs/CellID"] = [[1]], [b"a"], [b"c"]
    with pytest.raises(ReadError, match=r"Loom.*read_loom"):
        read(out.getvalue())
