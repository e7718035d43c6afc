"""A flag takes effect, or is refused with the reason."""

import pytest

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.door import FORMATS, OPTIONS
from ragrid_core.formats.networks.registry import REGISTRY
from ragrid_core.formats.networks.shared.format import COMMON_FLAGS
from tests.formats.samples import SAMPLES, edges, needs, read, workbook

VALUES = {
    "sheet": "Edges",
    "header": "yes",
    "source-column": "1",
    "target-column": "2",
    "kind-column": "3",
    "split-cells": "yes",
    "zero-rows": "keep",
    "matrix": "column-to-row",
    "keep": "low",
    "threshold": "5",
    "undirected-relations": "pp",
    "names": "label",
}


def test_every_flag_belongs_to_a_format():
    assert {flag for each in REGISTRY for flag in (*COMMON_FLAGS, *each.flags)} == set(OPTIONS)


@pytest.mark.parametrize("each", REGISTRY, ids=lambda each: each.name)
def test_a_flag_that_the_format_does_not_take_is_refused(each):
    for flag in VALUES.keys() - set(each.flags):
        with pytest.raises(ReadError, match=f"--{flag}"):
            read(SAMPLES[each.name], format=each.name, **{flag: VALUES[flag]})


@pytest.mark.parametrize("name", FORMATS)
def test_a_threshold_above_every_number_is_never_ignored(name):
    try:
        assert edges(SAMPLES[name], threshold="5", **needs(name)) == ""
    except ReadError as error:
        assert "--threshold cannot apply" in str(error)
    assert edges(SAMPLES[name], threshold="0", **needs(name)).count(">") == 3


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("from,to,year\nA,B,old", {"threshold": "1"}, "no scores.*--kind-column"),
        ("from,to\nA,B", {"kind_column": "3"}, "only its two columns"),
        ("from,to\nA,B", {"undirected_relations": "pp"}, "no edge has a relation"),
        ("A -- B", {"edges": "directed"}, "marks every edge as having no direction"),
        (workbook(S=[["from", "to"], ["a", "b"]]), {"encoding": "utf-8"}, "--encoding"),
    ],
    ids=range(5),
)
def test_a_flag_with_nothing_to_act_on_is_refused(text, options, message):
    with pytest.raises(ReadError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "options", "usual", "changed"),
    [
        ("A pp B\nB pp C", {"edges": "directed"}, "A-B B-C", "A>B B>C"),
        ("a,b,rho\nA,B,0.1\nB,C,0.9", {"keep": "low", "threshold": "0.5"}, "A>B B>C", "A>B"),
        ("from,to,mor\nA,B,1\nB,C,0", {"zero_rows": "skip"}, "A>B B>C", "A>B"),
        ("A,B,1\nB,C,0", {"zero_rows": "keep"}, "A>B", "A>B B>C"),
        ('TF,targets\nA,"B,C"', {"split_cells": "no"}, "A>B A>C", "A>B,C"),
        ('from,to\nA,"B;C"', {"split_cells": "yes"}, "A>B;C", "A>B A>C"),
        ("X pd Y\nA pd B", {"header": "yes"}, "A>B X>Y", "A>B"),
        ("digraph { A -> B [weight=1]; B -> C [weight=3] }", {"threshold": "2"}, "A>B B>C", "B>C"),
        ("*Vertices 3\n*Arcs\n1 2 0.1\n2 3 0.9", {"threshold": "0.5"}, "1>2 2>3", "2>3"),
    ],
)
def test_a_flag_takes_effect(text, options, usual, changed):
    assert (edges(text), edges(text, **options)) == (usual, changed)
