"""What is not read as a network: each kind by its name, with the way to a file that is."""

from __future__ import annotations

import re
from typing import NoReturn

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.reading import MeasurementsError, ResultsError
from ragrid_core.formats.networks.shared.prose import is_prose
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables import foreign
from ragrid_core.formats.tables.text import shown

Unread = tuple[str, str]
"""What the file is, and the way out."""

_EXPORT = "Export the network as GraphML, SIF or a CSV edge list."
_WRITE = "Write one edge a line, such as Raf -> Mek, or give a table with columns source, target."
_TO_FILE = "and choose File, Export, Network to File, as GraphML or SIF."
_FROM_R = (
    'In R, save the edges: write.csv(arcs(x), "edges.csv") for bnlearn, write_graph(x, '
    '"graph.graphml", "graphml") for igraph, or write.csv(x, "matrix.csv") for a matrix.'
)
_FROM_PYTHON = (
    'In Python, save it with networkx.write_graphml(graph, "graph.graphml"), or an array with '
    'numpy.savetxt("matrix.txt", array).'
)
_GEPHI = "Open it in Gephi, and export the graph as GraphML."

_BINARY_WAYS_OUT = {
    foreign.R_DATA: _FROM_R,
    foreign.PICKLE: _FROM_PYTHON,
    foreign.ARCHIVE: "Unpack it and choose the file inside.",
}
_XML_ROOTS: dict[str, Unread] = {
    "sbml": (
        "an SBML model",
        f"Reactions are not causal edges. Open it in Cytoscape with the cy3sbml app, {_TO_FILE}",
    ),
    "RDF": (
        "a BioPAX or other RDF file",
        "Download the pathway as SIF from Pathway Commons, or convert it with Paxtools's toSIF.",
    ),
    "Pathway": ("a GPML pathway", f"Open it in Cytoscape with the WikiPathways app, {_TO_FILE}"),
    "sbgn": ("an SBGN map", "Export it as SIF or GraphML from the editor that drew it."),
    "entrySet": ("a PSI-MI XML file", "Download the interactions as MITAB instead."),
    "gexf": ("a GEXF graph", _GEPHI),
    "BIF": ("an XMLBIF network", "Save it as plain BIF, for example with pgmpy's BIFWriter."),
    "smile": ("a GeNIe network (XDSL)", "Save it as BIF, for example with pgmpy's BIFWriter."),
    "graph": ("a graph in Tetrad's XML", "In Tetrad, save the graph as text."),
    "svg": ("an SVG picture", _EXPORT),
    "mxfile": ("a draw.io diagram", _WRITE),
    "html": ("a web page", "Download the network's file itself, not the page that shows it."),
}
_TEXTS: dict[str, Unread] = {
    r"(?i:\A\s*targets\s*,\s*(?:factors|functions)\b)|^\w+ ?\*= .+\n\w+ ?\*= "
    r"|^\w+, *[!(\w][^,\n]*(?: [&|] |&[!(]|\|[!(])[^,\n]*\n\w+, *[!(\w][^,\n]*$": (
        "a list of BoolNet rules",
        'In R, save its wiring: write_graph(plotNetworkWiring(network), "graph.graphml", '
        '"graphml").',
    ),
    r"^(?:#+>? *)?(?:IGRAPH \w*\s?[DU][N-][W-][B-]|A graphNEL graph|Object of class .(?:pc|fci)Algo"
    r"|Formal class '|# A (?:tbl_graph|DAG with)|\$(?:nodes|arcs|learning)\b"
    r"|^ *\[1\] |^\$[\w.]+\n *\[|^ +<(?:chr|fct)> +<"
    r"|structure\((?:list|c)\()|\[ reached .*max\.print|^# \S+ (?:with )?[\d,]+ more rows": (
        "a printed R object",
        _FROM_R,
    ),
    r"\A\s*(?:(?:array|matrix|tensor)\(|\[\[ *-?\d)": (
        "a printed NumPy array that is cut short or ragged",
        _FROM_PYTHON,
    ),
    r"\A\s*(?:\{\s*['(]|\{\d+: |\[?\(['\d][^\n]*,|\['|\w+View\(|<[\w.]+ object at 0x"
    r"|\w*(?:Graph|DAG|Network) (?:named .* )?with \d+ nodes)|^\[\d+ rows x \d+ columns\]": (
        "a printed Python object with brackets and quotes",
        _FROM_PYTHON,
    ),
    r"^(?:library\([\w.]+\)|[\w.]+ *<- *(?:c|function|read[._]\w+|data\.frame|matrix)\("
    r"|(?:plot|print)\(\w)": (
        "an R script",
        _FROM_R,
    ),
    r"^(?:import [\w.]+(?: as \w+)?$|from [\w.]+ import \w|def \w+\(.*:$)": (
        "a Python script",
        _FROM_PYTHON,
    ),
    r"\A\s*(?:flowchart|graph) (?:TD|TB|LR|RL|BT)\b": (
        "a Mermaid diagram",
        "Remove its first line, and the labels in brackets, to leave lines such as Raf --> Mek.",
    ),
    r"\A(?:\S+ (?:1|[EOAU]+) @-?[\d.]+,-?[\d.]+\s*\n){2}": (
        "dagitty's old model code",
        "Paste it into dagitty, and copy the model code that it then shows.",
    ),
    r"^\s*potential\s*\(.*\)\s*\{": (
        "a Hugin network",
        "In R, bnlearn's read.net and write.bif turn it into BIF.",
    ),
    r"\A%%MatrixMarket": ("a Matrix Market file", "Save the matrix as CSV, with its names."),
    r"\Anodedef>": ("a GDF graph", _GEPHI),
    r"(?i:\A\s*dl[\s,]+n\s*=)": ("a UCINET DL file", _GEPHI),
    r"\ALEDA\.GRAPH": ("a LEDA graph", _EXPORT),
    r"\A(?:c\b.*\n)*p (?:edge|col|sp|max|tw) \d+ \d+\n": ("a DIMACS graph", _EXPORT),
    r"\A(?:\d+ \S.*\n)++#\n\d+ \d": ("a Trivial Graph Format file", _EXPORT),
    r"\A(?:[^\t\n]+\t(?:https?://[^\t\n]+|na)\t.*\n){2}": (
        "a GMT file of gene sets",
        "A set has no edges. Choose a file that holds a network.",
    ),
    r"\A\s*>\S.*\n[A-Za-z*-]{20,}$": ("a FASTA file of sequences", _WRITE),
}


def refuse_binary(data: bytes) -> None:
    if name := foreign.foreign_format(data):
        _refuse((name, _BINARY_WAYS_OUT.get(name, _EXPORT)))
    if data.startswith(b"PK") and b"CytoscapeSession" in data[:1000]:
        _refuse(("a Cytoscape session", f"Open it in Cytoscape, {_TO_FILE}"))
    if data.startswith(b"\x89HDF"):
        _refuse_measurements(data)


def refuse_other_kinds(source: Source) -> None:
    """For text that no format's keywords claim, before its layout is looked at."""
    if root := source.xml_root:
        _refuse(_XML_ROOTS.get(root, (f"XML of the kind {shown(root)}", _EXPORT)))
    if source.is_json:
        if isinstance(source.json, dict) and "edgesSet" in source.json:
            _refuse(("a graph in Tetrad's JSON", "In Tetrad, save the graph as text."))
        _refuse(("JSON with no list of nodes or edges", _EXPORT))
    ends = source.start[:20_000] + source.text[20_000:][-500:]
    for pattern, kind in _TEXTS.items():
        if re.search(pattern, ends, re.MULTILINE):
            _refuse(kind)
    if not source.starts_with_edge_header:
        _refuse_measurements((source.start[:20_000] + source.text[20_000:][-5000:]).encode())
        if is_prose(source.lines) and not source.names_its_ends:
            _refuse(("ordinary text", f"{_WRITE} If it is a network, set its --format."))


def shapeless(source: Source) -> ReadError:
    line, first = source.table.line_numbers[0], " ".join(source.table.rows[0])
    return ReadError(
        f"No format of network fits this file: line {line}, {shown(first)}, is not an edge, or too "
        f"few others are. {_WRITE} If it is a network, set its --format: for example, an "
        "adjacency list has a name and then all its targets on each line."
    )


def _refuse(kind: Unread) -> NoReturn:
    raise ReadError(f"This is {kind[0]}, which is not read as a network. {kind[1]}")


def _refuse_measurements(data: bytes) -> None:
    from ragrid_core.formats.measurements.registry import measurement_format
    from ragrid_core.formats.measurements.unread import LOOM

    phrase = measurement_format(data)
    if phrase == LOOM.phrase:
        _refuse((phrase, f"It holds measurements to learn a network from. {LOOM.way_out}"))
    if phrase and "differential" in phrase:
        raise ResultsError(
            f"This is {phrase}, not a network. To correct a network with it, load it on the "
            "Results page or with ragrid record."
        )
    if phrase:
        raise MeasurementsError(
            f"This is {phrase}, which holds measurements, not a network. Learn the graph from the "
            "data instead."
        )
