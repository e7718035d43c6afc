"""One small network in every format, and short ways to read text."""

import io

from ragrid_core.formats.networks.door import read_bytes
from ragrid_core.graphs.mixed import MixedGraph

NETWORK = MixedGraph.of(directed=[("Raf", "Mek"), ("Mek", "Érk"), ("PKA", "Mek")])
NAMES = ("Raf", "Mek", "Érk", "PKA")
ARCS = ((0, 1), (1, 2), (3, 1))
ROW_TO_COLUMN = {"matrix": "row-to-column"}


def _each(template, items):
    return "".join(template.format(*item) for item in items)


SAMPLES = {
    "arrow-text": "Raf -> Mek -> Érk\nMek <- PKA\n",
    "edge-list": "source,target,score\nRaf,Mek,1\nMek,Érk,1\nPKA,Mek,1\nRaf,PKA,0\n",
    "matrix": ",Raf,Mek,Érk,PKA\nRaf,0,1,0,0\nMek,0,0,1,0\nÉrk,0,0,0,0\nPKA,0,1,0,0\n",
    "causal-learn": "Raf Mek Érk PKA\n0 -1 0 0\n1 0 -1 1\n0 1 0 0\n0 -1 0 0\n",
    "tetrad": "Graph Nodes:\nRaf;Mek;Érk;PKA\n\nGraph Edges:\n"
    "1. Raf --> Mek\n2. Mek --> Érk\n3. Mek <-- PKA\n",
    "dagitty": 'dag {\nRaf [pos="1,2"]\nRaf -> Mek -> Érk\nMek <- PKA\n}\n',
    "dot": 'digraph G {\n{Raf PKA} -> Mek [color=red];\nMek -> "Érk";\n}\n',
    "sif": "Raf\tpd\tMek\nMek\tpd\tÉrk\nPKA\tpd\tMek\n",
    "graphml": '<graphml>\n<key id="k" for="node" attr.name="name"/>\n'
    + '<graph edgedefault="directed">\n'
    + _each('<node id="n{}"><data key="k">{}</data></node>\n', enumerate(NAMES))
    + _each('<edge source="n{}" target="n{}"/>\n', ARCS)
    + "</graph>\n</graphml>\n",
    "gml": "graph [\ndirected 1\n"
    + _each('node [ id {} label "{}" ]\n', enumerate(NAMES))
    + _each("edge [ source {} target {} ]\n", ARCS)
    + "]\n",
    "cytoscape-json": '{"elements": {"nodes": [\n'
    + _each('{{"data": {{"id": "{}", "name": "{}"}}}},', enumerate(NAMES))[:-1]
    + '],\n"edges": ['
    + _each('{{"data": {{"source": "{}", "target": "{}"}}}},', ARCS)[:-1]
    + "]}}\n",
    "bif": "network n {\n}\n"
    + _each("variable {1} {{\n type discrete [ 2 ] {{ <5, >=5 }};\n}}\n", enumerate(NAMES))
    + _each("probability ( {} ) {{\n table 0.5, 0.5;\n}}\n", [["Raf"], ["PKA"]])
    + "probability ( Mek | Raf, PKA ) {\n}\nprobability ( Érk | Mek ) {\n}\n",
}


def read(text, name="", **options):
    data = text.encode() if isinstance(text, str) else text
    return read_bytes(data, name, {key.replace("_", "-"): value for key, value in options.items()})


def edges(text, name="", **options):
    """The graph's edges as one string, such as 'A>B B-C'."""
    graph = read(text, name, **options).graph
    return " ".join(
        [f"{a}>{b}" for a, b in graph.directed]
        + [f"{a}-{b}" for a, b in graph.undirected]
        + ["".join(link) for link in graph.confounded]
    )


def choice(reading, option):
    return next(choice for choice in reading.choices if choice.option == option)


def required(reading):
    return [choice.option for choice in reading.choices if choice.urgency == "required"]


def noted(reading, words):
    return any(words in note for note in reading.notes)


def workbook(**sheets):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
