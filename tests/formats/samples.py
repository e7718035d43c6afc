"""One small network in every format, and short ways to read text."""

import io

from ragrid_core.formats.networks.door import read_bytes
from ragrid_core.graphs.mixed import MixedGraph

NETWORK = MixedGraph.of(directed=[("Raf", "Mek"), ("Mek", "Érk"), ("PKA", "Mek")])
NAMES = ("Raf", "Mek", "Érk", "PKA")
ARCS = ((0, 1), (1, 2), (3, 1))
AWKWARD = [
    *("p38 MAPK", "IL-6", "p44/42", "HLA-A*02*01", "NF-κB", "NA", "007", "1e3", "<b>x", "=A1"),
    *('say "hi"', '"', "a,b", "a;b", "a -> b", "a--b", "->", "#1", "a # b", "'=x", "'", "-", "+"),
    *("a\\", "a\\nb", "\\N", "a  b", "&amp;", "o", "o-o", "1.", "1. a", "0", "1", "0.5"),
    *("//", "/*", "source", "target", "kind", "directed", "pp", "node", "edge", "subgraph"),
    *("Total", "sep=;", "digraph {", "graph [", "Graph Nodes:", "<?xml", '{"a"', "[]", "```"),
    *("“q”", "x {}", "A (p) B"),
    *("Gene1", "Gene2", "from", "to", "# arrows: known", "# Ran-GrID graph", "network x {"),
]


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
    "pcalg-pag": ",Raf,Mek,Érk,PKA\nRaf,0,2,0,0\nMek,3,0,2,3\nÉrk,0,3,0,0\nPKA,0,2,0,0\n",
    "adjacency-list": "# GMT Mon Jan  1 00:00:00 2024\nRaf\tMek\nMek\tÉrk\nÉrk\nPKA\tMek\n",
    "extended-sif": "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tINTERACTION_DATA_SOURCE\n"
    + _each("{}\tcontrols-state-change-of\t{}\tKEGG\n", NETWORK.directed)
    + "\nPARTICIPANT\tPARTICIPANT_TYPE\nRaf\tProteinReference\n",
    "xgmml": '<graph label="n" directed="1" xmlns="http://www.cs.rpi.edu/XGMML">\n'
    + _each('<node id="{}" label="{}"/>\n', enumerate(NAMES))
    + _each('<edge source="{}" target="{}"/>\n', ARCS)
    + "</graph>\n",
    "kgml": '<pathway name="path:hsa04010">\n'
    + _each(
        '<entry id="{0}" name="hsa:{0}" type="gene"><graphics name="{1}, alias..."/></entry>\n',
        enumerate(NAMES),
    )
    + _each('<relation entry1="{}" entry2="{}"><subtype name="activation"/></relation>\n', ARCS)
    + "</pathway>\n",
    "cx": '[{"nodes": ['
    + _each('{{"@id": {}, "n": "{}"}},', enumerate(NAMES))[:-1]
    + "]},\n"
    + _each('{{"edges": [{{"s": {}, "t": {}, "i": "activates"}}]}},\n', ARCS)
    + '{"status": [{"success": true}]}]\n',
    "cx2": '[{"CXVersion": "2.0"},\n{"attributeDeclarations": [{"nodes": {"name": {"a": "n"}}}]},\n'
    + '{"nodes": ['
    + _each('{{"id": {}, "v": {{"n": "{}"}}}},', enumerate(NAMES))[:-1]
    + ']},\n{"edges": ['
    + _each('{{"s": {}, "t": {}}},', ARCS)[:-1]
    + "]}]\n",
    "adjacency-json": '{"directed": true, "nodes": ['
    + _each('{{"id": "{1}"}},', enumerate(NAMES))[:-1]
    + '],\n"adjacency": [[{"id": "Mek"}], [{"id": "Érk"}], [], [{"id": "Mek"}]]}\n',
    "pajek": "*Vertices 4\n" + _each('{} "{}"\n', enumerate(NAMES, 1)) + "*Arcs\n1 2\n2 3\n4 2\n",
    "model-string": "[Raf][PKA][Mek|Raf:PKA]\n[Érk|Mek]\n",
    "formulas": "Mek ~ Raf + PKA\nÉrk ~ Mek\n",
}


def needs(name):
    """The options without which that format's sample is only a preview."""
    return {"matrix": "row-to-column"} if name == "matrix" else {}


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
