"""Every format of network, in the order in which they are tried."""

from __future__ import annotations

from ragrid_core.formats.networks.by_format import (
    adjacency_json,
    adjacency_list,
    arrow_text,
    bif,
    causal_learn,
    cx,
    cx2,
    cytoscape_json,
    dagitty,
    dot,
    edge_list,
    extended_sif,
    formulas,
    gml,
    graphml,
    kgml,
    matrix,
    model_string,
    pajek,
    pcalg_pag,
    sif,
    tetrad,
    xgmml,
)
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.networks.unread import refuse_other_kinds, shapeless

REGISTRY = (
    arrow_text.FORMAT,
    pcalg_pag.FORMAT,
    causal_learn.FORMAT,
    matrix.FORMAT,
    extended_sif.FORMAT,
    sif.FORMAT,
    adjacency_list.FORMAT,
    edge_list.FORMAT,
    graphml.FORMAT,
    xgmml.FORMAT,
    kgml.FORMAT,
    cx2.FORMAT,
    cx.FORMAT,
    adjacency_json.FORMAT,
    cytoscape_json.FORMAT,
    tetrad.FORMAT,
    dot.FORMAT,
    dagitty.FORMAT,
    gml.FORMAT,
    bif.FORMAT,
    pajek.FORMAT,
    model_string.FORMAT,
    formulas.FORMAT,
)
BY_NAME = {each.name: each for each in REGISTRY}


def recognise(source: Source) -> Format:
    """By its keywords, or else by its layout. Nothing is read for want of anything better."""
    for each in REGISTRY:
        if each.signature and each.signature(source):
            return each
    refuse_other_kinds(source)
    for each in REGISTRY:
        if each.shape and each.shape(source):
            return each
    raise shapeless(source)
