"""What a browser needs to show a drawing: its data, and the script in graph_view/."""

from __future__ import annotations

import json
import re
from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ragrid_core.caches import remembered
from ragrid_core.figures.painting.drawing import Drawing
from ragrid_core.figures.palette import INK
from ragrid_core.figures.placing import measures

_VIS_NETWORK = "templates/lib/vis-9.1.2/vis-network.min.js"
_ASSETS = Path(__file__).with_name("graph_view")
_MEASURES = {
    name: value for name, value in vars(measures).items() if re.fullmatch("[A-Z][A-Z_]+", name)
}


def view_data(drawing: Drawing, identity: str) -> dict[str, Any]:
    """For `showGraph`. All text in it is shown as text."""
    return vars(drawing) | {
        "identity": identity,
        "nodes": [node._asdict() for node in drawing.nodes],
        "fills": list(map(asdict, drawing.fills)),
        "strokes": list(map(asdict, drawing.strokes)),
        "legend": list(map(asdict, drawing.legend)),
    }


@remembered(1)
def view_script() -> str:
    """Defines `showGraph`, on pyvis's copy of vis-network. It fetches nothing."""
    # Found and not imported, as pyvis would bring in all of IPython.
    pyvis = find_spec("pyvis")
    assert pyvis is not None and pyvis.origin is not None
    source = (Path(pyvis.origin).parent / _VIS_NETWORK).read_text("utf-8")
    source = source.replace("//# sourceMappingURL=", "// ")
    library = (
        "window.ragridVis ??= (function () { const exports = {}, module = { exports };\n"
        f"{source}\nreturn exports; }})();\n"
    )
    library += f"const measures = {json.dumps(_MEASURES | {'INK': INK})};\n"
    return library + "".join(part.read_text("utf-8") for part in sorted(_ASSETS.glob("*.js")))


@remembered(1)
def view_style() -> str:
    return (_ASSETS / "frame.css").read_text("utf-8")
