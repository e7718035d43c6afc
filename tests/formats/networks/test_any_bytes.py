"""Whatever the bytes, the result is a reading or one of our own errors."""

import gzip
import random

import pytest

from ragrid_core.errors import LimitError, ReadError
from ragrid_core.formats.costs import read_costs
from ragrid_core.formats.networks.door import FORMATS, read_bytes
from ragrid_core.graphs.mixed import MixedGraph
from tests.formats.samples import SAMPLES, workbook

PIECES = [
    *(bytes([byte]) for byte in b"\"'\\{}[]()<>,;:=|#&-@ \t\n\r012.\x00\xff\xe9"),
    *(b"->", b"--", b"-1", b"1e999", b"NA", b"/*", b"source", b"from,to\n", b"name", b"\n\n"),
    *("²".encode(), b"\\ud800", b"&#0;", b"9" * 5000, b",,,", b"\t\t", b"pp", b"Total"),
]
OPTIONS = [
    *[{}] * 6,
    *({"header": value} for value in ("yes", "no")),
    *({f"{end}-column": place} for end in ("source", "target", "kind") for place in "123"),
    {"threshold": "0.5"},
    {"keep": "low"},
    {"edges": "directed"},
    {"matrix": "column-to-row"},
    {"encoding": "utf-16"},
]
SEEDS = {
    **{name: text.encode() for name, text in SAMPLES.items()},
    "bare": b"a b 0.5\nb c -1\nc a 2\n",
    "numbers": b"3 2\n\n1 2\n2 3\n",
    "unnamed matrix": b"0,1,0\n0,0,1\n0,0,0\n",
    "printed": b"array([[0, -1],\n [1, 0]])",
    "multi-line list": b"a 2\nb {'weight': 2}\nc {}\nb 0\n",
    "regulons": b'TF,targets,mor\na,"b,c",1\nb,d,0\n',
    "database": b"ENTITYA;ENTITYB;EFFECT;SCORE\na;b;unknown;0.2\nb;-;binds;\n",
    "gzip": gzip.compress(b"a -> b\n", mtime=0),
    "nothing": b"",
}


def mutated(data, generator):
    data = bytearray(data)
    for _ in range(generator.choice([1, 1, 2, 4, 12])):
        start = generator.randrange(len(data) + 1)
        end = start + generator.choice([0, 0, 1, 1, 3, 20, 1000])
        copied = data[generator.randrange(len(data) + 1) :][:15]
        data[start:end] = generator.choice(
            [b"", copied, generator.randbytes(2), *generator.choices(PIECES, k=4)]
        )
    return bytes(data)


def check_mutations(seed, generator, count):
    for _ in range(count):
        data = mutated(seed, generator)
        options = dict(generator.choice(OPTIONS))
        if generator.random() < 0.3:
            options["format"] = generator.choice(list(FORMATS))
        try:
            graph = read_bytes(data, generator.choice(["", "a.sif"]), options).graph
        except (ReadError, LimitError) as error:
            assert str(error).endswith((".", "?")), data
        else:
            assert graph.vertices, data
            assert graph == MixedGraph.of(**vars(graph)), data


@pytest.mark.parametrize("name", SEEDS)
def test_mutated_files(name):
    check_mutations(SEEDS[name], random.Random(name), 150)


def test_mutated_workbooks():
    check_mutations(workbook(S=[["from", "to"], ["a", "b"]]), random.Random(0), 60)


def test_mutated_costs():
    generator = random.Random(0)
    for _ in range(500):
        try:
            costs = read_costs(mutated(b"name,cost\nRaf,2.5\nMek,1\n", generator))
        except ReadError:
            continue
        assert all(0 <= cost < float("inf") for cost in costs.values())
