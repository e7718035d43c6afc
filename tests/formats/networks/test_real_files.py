"""Published files, read in place and checked against the counts in their SOURCES.md."""

import re

import pytest

from ragrid_core.formats.networks.door import read_bytes
from ragrid_core.formats.networks.reading import MeasurementsError, ResultsError
from tests.formats.published import COUNTS, NETWORKS, RESULTS, TABLES
from tests.formats.samples import required
from tests.support import DATA, EXPECTED, needs_data

pytestmark = needs_data

# Where the counts are given in words of their own: vertices, arrows, undirected, confounded.
SPELLED_OUT = {
    "causal-learn/linear_10_pc_fisherz_0.05_stable_0_1.txt": (20, 19, 1, 7),
    "cytoscape-json/galFiltered.json": (331, 361, 0, 0),
    "dagitty/M-bias.txt": (3, 1, 0, 2),
    "databases/GroundTruthNetwork.csv": (19, 76, 0, 0),
    "databases/biogrid_test.txt": (99, 0, 50, 0),
    "databases/glypican2.cx2": (2, 0, 1, 0),
    "databases/links.net": (4, 5, 0, 0),
    "databases/signor_test_data.csv": (30, 17, 0, 0),
    "databases/test_sifnx_sm.txt": (2, 1, 0, 0),
    "databases/wntsignaling.cx": (32, 50, 0, 0),
    "dream4/insilico_size100_1_goldstandard.tsv": (100, 176, 0, 0),
    "dream4/insilico_size100_2_goldstandard.tsv": (100, 249, 0, 0),
    "gml/galFiltered.gml": (331, 361, 0, 0),
    "tetrad/PAG1.txt": (10, 2, 0, 15),
    "xlsx/21-genes_31-edges_Schade-data_input.xlsx": (21, 27, 0, 0),
    "xlsx/co_exp_result.xlsx": (197, 0, 1122, 0),
}


def read_file(name, options=None):
    return read_bytes((DATA / name).read_bytes(), "", options)


def sizes(graph):
    return tuple(map(len, (graph.vertices, graph.directed, graph.undirected, graph.confounded)))


def stated(name):
    def count(pattern):
        found = re.search(pattern, COUNTS[name])
        return int(found[1]) if found else 0

    undirected = count(r"(\d+) undirected")
    arrows = 0 if undirected == count(r"/ (\d+) undirected") > 0 else count(r"/ (\d+)")
    return count(r"(\d+) /"), arrows - count(r"(\d+) self-loops"), undirected, 0


def test_every_file_is_listed():
    assert {path.relative_to(DATA).as_posix() for path in DATA.glob("*/**/*.*")} == set(COUNTS)


@pytest.mark.parametrize("name", [name for name in NETWORKS if not name.startswith("databases/")])
def test_counts(name):
    options = {"undirected-relations": ""} | ({"two-way": "feedback"} if "xlsx" in name else {})
    assert sizes(read_file(name, options).graph) == (SPELLED_OUT.get(name) or stated(name))


@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.startswith("chordal")])
def test_the_listed_options_are_needed_and_enough(name):
    flags = EXPECTED[name].get("options", [])
    options = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    assert required(read_file(name)) == list(options)
    if options:
        assert required(read_file(name, options)) == []


@pytest.mark.parametrize("name", TABLES)
def test_measurements_are_tables_not_graphs(name):
    with pytest.raises(MeasurementsError):
        read_file(name)


@pytest.mark.parametrize("name", RESULTS)
def test_results_are_named_as_such(name):
    with pytest.raises(ResultsError, match="differential expression"):
        read_file(name)


@pytest.mark.parametrize("name", [name for name in SPELLED_OUT if name.startswith("databases/")])
def test_a_database_export_needs_no_flag(name):
    reading = read_file(name)
    assert required(reading) == []
    assert sizes(reading.graph) == SPELLED_OUT[name]


@pytest.mark.parametrize(
    "names",
    [
        ("sif/galFiltered.sif", "gml/galFiltered.gml", "cytoscape-json/galFiltered.json"),
        ("sachs/sachs.bif.gz", "sachs/sachs.csv"),
        (
            "dream3/InSilicoSize100-Ecoli1.tsv",
            "dream3/DREAM3GoldStandard_InSilicoSize100_Ecoli1.txt",
        ),
        (
            "xlsx/21-genes_31-edges_Schade-data_input.xlsx",
            "sif/import-sample_21-genes_31-edges_Schade-data_input.sif",
        ),
    ],
)
def test_one_network_in_several_formats_agrees(names):
    assert len({read_file(name, {"two-way": "feedback"}).graph for name in names}) == 1


def test_keggs_notch_pathway():
    graph = read_file("databases/hsa04330.xml").graph
    secretase = {"NCSTN", "APH1A", "PSEN1", "PSENEN"}
    assert {"DLL3", "JAG1", "NUMB", "ADAM17", *secretase} <= set(graph.parents["NOTCH1"])
    assert {("NOTCH1", "RBPJL"), ("RBPJL", "HES1")} <= set(graph.directed)
    assert not any("pathway" in name or name == "undefined" for name in graph.vertices)
