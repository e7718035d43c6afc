import gzip
import io
import zipfile

import pytest

from ragrid_core.errors import LimitError, ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.door import FORMATS, read_bytes
from tests.formats.samples import SAMPLES, read, workbook

ENTITIES = '<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'


def with_sheet(change):
    source = zipfile.ZipFile(io.BytesIO(workbook(S=[["from", "to"], ["a", "b"]])))
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            content = source.read(name)
            archive.writestr(name, change(content) if name.endswith("sheet1.xml") else content)
    return out.getvalue()


def test_the_stated_limits():
    assert limits.MOST_BYTES >= 100_000_000
    assert (limits.MOST_VERTICES, limits.MOST_EDGES) == (50_000, 1_000_000)


def test_size_is_measured_after_unpacking(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    text = b"a -> b" + b" " * 2**20
    packed = gzip.compress(text)
    for data in (text, packed, gzip.compress(packed), with_sheet(lambda xml: xml + b" " * 2**20)):
        with pytest.raises(LimitError, match="more than 1 MB"):
            read_bytes(data)


def test_fifty_thousand_vertices_load_and_one_more_does_not():
    text = "".join(f"a{place} -> b{place}\n" for place in range(25_000))
    assert len(read(text).graph.vertices) == 50_000
    with pytest.raises(LimitError, match="50,000 vertices"):
        read(text + "c")


@pytest.mark.parametrize(("limit", "most"), [("MOST_VERTICES", 3), ("MOST_EDGES", 2)])
@pytest.mark.parametrize("name", FORMATS)
def test_every_format_keeps_to_the_limits(name, limit, most, monkeypatch):
    monkeypatch.setattr(limits, limit, most + 1)
    assert read(SAMPLES[name]).graph.edge_count == 3
    monkeypatch.setattr(limits, limit, most)
    with pytest.raises(LimitError, match=f"more than {most} "):
        read(SAMPLES[name])


def test_a_short_file_cannot_expand_into_too_many_edges():
    group = "{" + " ".join(map(str, range(1001))) + "}"
    with pytest.raises(LimitError, match="1,000,000 edges"):
        read(f"digraph {{ {group} -> {group} }}")
    with pytest.raises(LimitError, match="50,000 vertices"):
        read("*Vertices 99999999999")


@pytest.mark.parametrize(
    "text",
    [
        "digraph " + "{" * 5000,
        "graph [ " + "a [ " * 5000,
        "<graphml>" + "<a>" * 5000,
        '{"elements": ' + "[" * 100_000,
        "<graph>" + "<att>" * 5000,
        "<pathway>" + "<a>" * 5000,
        '[{"nodes": ' + "[" * 100_000,
    ],
    ids=["dot", "gml", "graphml", "json", "xgmml", "kgml", "cx"],
)
def test_deep_nesting_is_refused(text):
    with pytest.raises(LimitError, match="nested"):
        read(text)


def test_xml_entities_are_refused():
    for name in ("graphml", "xgmml", "kgml"):
        with pytest.raises(ReadError, match="XML entities"):
            read(ENTITIES + SAMPLES[name].replace("Raf", "&b;"))
    with pytest.raises(ReadError, match="not an ordinary"):
        read(with_sheet(lambda xml: ENTITIES.encode() + xml))


def test_a_row_far_beyond_excels_last_is_refused():
    with pytest.raises(LimitError, match="rows in a sheet"):
        read(with_sheet(lambda xml: xml.replace(b'<row r="2"', b'<row r="2000000000"')))


def test_a_long_list_of_pairs_is_refused_before_it_is_read():
    # Reading it would stop at the open quotation mark instead.
    with pytest.raises(LimitError, match="1,000,000 edges"):
        read('from,to\n"a,b\n' + "a,b\n" * 1_100_000)


def test_rows_that_are_no_edge_do_not_count(monkeypatch):
    monkeypatch.setattr(limits, "MOST_EDGES", 1)
    monkeypatch.setattr(limits, "MOST_VERTICES", 3)
    for text in ("from,to,weight\na,b,1\n" + "a,c,0\n" * 99, "a,b\n" + "\n# a,c\n" * 99):
        assert read(text).graph.directed == (("a", "b"),)
