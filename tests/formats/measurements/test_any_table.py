"""Any bytes give a table or our own error, and no limit waits for the whole file."""

import gzip
import io
import random
import zipfile
from contextlib import suppress

import pytest

from ragrid_core.errors import LimitError, RagridError, ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.costs import read_costs
from ragrid_core.formats.measurements.differential import read_differential
from ragrid_core.formats.measurements.registry import measurement_format
from ragrid_core.formats.measurements.samples import read_measurements
from ragrid_core.formats.tables import cells
from tests.formats.measurements.specimens import (
    COUNTS,
    DIFFERENTIAL,
    GENES,
    SPECIMENS,
    h5ad,
    read,
    read_h5ad,
)
from tests.formats.samples import workbook
from tests.formats.tables.test_workbooks import xls

SEEDS = {name: text.encode() for name, text in (SPECIMENS | DIFFERENTIAL).items()}
SEEDS |= {"costs": b"gene;cost\nRaf;2,5\nMek;1\n", "xls": xls(S=[GENES, *COUNTS])}
PIECES = [
    *(bytes([mark]) for mark in b'\t\n\r ,;|"#!^=-.\0\xff019'),
    *(b"NA", b"1e999", b"1e308", b"99999999999", b"gene", b"control", b"Total", b"batch"),
    *("²".encode(), b"^SAMPLE = x\n", b"\n__no_feature\t1\n", b"!sample_table_begin\n"),
]


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        match rng.randrange(4):
            case 0:
                data[at : at + rng.randint(0, 3)] = rng.choice(PIECES)
            case 1:
                del data[at : at + rng.choice([1, 5, 40, 10_000])]
            case 2:
                data[at:at] = data[other : other + 30]
            case 3:
                piece = rng.choice(PIECES)
                data[at : at + len(piece)] = piece
    return bytes(data)


def assert_sound(table):
    assert table.matrix(table.names).shape == (table.samples, len(table.names))
    assert {len(texts) for texts in table.labels.values()} <= {table.samples}
    assert set(table.most_variable(2)) <= set(table.names)
    assert not (table.looks_skewed and table.looks_categorical)
    assert len(table.totals) == table.samples


@pytest.mark.parametrize("name", SEEDS)
def test_damaged_files(name, rounds=120):
    rng, readable = random.Random(name), 0
    for _ in range(rounds):
        data = mutated(SEEDS[name], rng)
        measurement_format(data)
        with suppress(RagridError):
            assert_sound(read_measurements(data, genes_in_rows=rng.choice([None, None, True])))
            readable += 1
        with suppress(RagridError):
            for found in ((table := read_differential(data)) and table.groups.values()) or ():
                assert len(found.genes) == len(found.p_value) == len(found.log2_fold_change)
                readable += 1
        with suppress(RagridError):
            assert min(read_costs(data).values()) >= 0
            readable += 1
    assert readable > rounds / 20


def test_anndata_with_parts_missing_or_swapped():
    paths = ["X", "X/data", "X/indices", "X/indptr", "obs", "obs/_index", "var/_index", "obs/a"]
    paths += ["obs/a/codes", "obs/a/categories", "obs/a/values", "obs/a/mask", "layers/b", "raw/X"]
    stand_ins = [0, "text", [], [-1, 0, 1, 2], [0.5] * 10, list("abcd"), [[1, 2, 3]] * 4, None]
    rng, readable = random.Random(0), 0

    def edit(file):
        for path in rng.sample(paths, 2):
            with suppress(OSError, ValueError, TypeError, KeyError, RuntimeError):
                file.pop(path, None)
                if (value := rng.choice(stand_ins)) is not None:
                    file[path] = value

    for _ in range(120):
        with suppress(RagridError):
            assert_sound(read_h5ad(h5ad(edit=edit)))
            readable += 1
    assert readable > 10


def test_a_file_that_is_too_large_is_refused_by_its_size_alone(tmp_path, monkeypatch):
    path = tmp_path / "large"
    for start, size, message in [
        (b"a,b\n", limits.MOST_BYTES + 1, "100 MB.*h5ad"),
        (h5ad(), 2**20, "larger than"),
    ]:
        monkeypatch.setattr(limits, "MOST_SINGLE_CELL_BYTES", 2**19)
        with path.open("wb") as file:
            file.write(start)
            file.truncate(size)
        with pytest.raises(LimitError, match=message):
            read_measurements(path)


def rezipped(data, path, change):
    source, out = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if path in name else source.read(name))
    return out.getvalue()


def test_archive_bombs(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 100_000)
    packed = gzip.compress(b"1,2\n" * 100_000)
    sheet = rezipped(workbook(S=COUNTS), "sheet1", lambda xml: xml + b" " * 200_000)
    # With its end cut off, a file that was unpacked whole would be called damaged.
    for data in (packed[:-20], gzip.compress(packed), sheet):
        with pytest.raises(LimitError, match="once unpacked"):
            read_measurements(data)


def test_entities_in_a_workbook_are_not_expanded():
    def with_entity(xml):
        start = xml.index(b"<worksheet")
        return b'<!DOCTYPE x [<!ENTITY e "12">]>' + xml[start:].replace(b">12<", b">&e;<")

    with pytest.raises(ReadError, match="workbook is damaged"):
        read_measurements(rezipped(workbook(S=[GENES, *COUNTS]), "sheet1", with_entity))


@pytest.mark.parametrize("limit", ["MOST_CELLS", "MOST_ROWS"])
@pytest.mark.parametrize("name", SPECIMENS)
def test_a_limit_is_met_before_any_number_is_parsed(name, limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 4)
    monkeypatch.delattr(cells, "parse_cells")
    with pytest.raises(LimitError, match="more than 4"):
        read(SPECIMENS[name])


def test_a_row_that_is_too_wide_is_not_cut_into_cells():
    with pytest.raises(LimitError, match="1,000,000 columns"):
        read("0," * 1_100_000)


@pytest.mark.parametrize("name", SPECIMENS)
def test_too_many_genes(name, monkeypatch):
    monkeypatch.setattr(limits, "MOST_GENES", 2)
    with pytest.raises(LimitError, match="more than 2"):
        read(SPECIMENS[name])
