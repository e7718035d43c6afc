"""Charts on a page, each with buttons that save it as a picture and as CSV."""

from __future__ import annotations

import json
from collections.abc import Mapping

import streamlit as st
from streamlit.components.v1 import declare_component

from ragrid_core.figures.charts.plotting import Chart, chart_script, chart_style, plotly_script

_MOUNT = """
export default function ({ parentElement, data: bytes }) {
  const { chart, src } = JSON.parse(new TextDecoder().decode(bytes));
  const library = () => (window.ragridPlotly ??= new Promise((resolve) => {
    const onload = () => resolve(window.Plotly);
    document.head.append(Object.assign(document.createElement("script"), { src, onload }));
  }));
  showChart(parentElement, chart, library, true);
}
"""


def plot(chart: Chart, key: str) -> None:
    # Declared only to have the server serve Plotly's folder. The browser asks for the script once,
    # when the first chart comes into view.
    script = plotly_script()
    folder = declare_component("plotly", script.parent)
    data = {"chart": chart.data(), "src": f"component/{folder.name}/{script.name}"}
    # Plotly puts its styles in the document's head, where a shadow root would not see them.
    component = st.components.v2.component(
        "ragrid_chart", js=chart_script() + _MOUNT, css=chart_style(), isolate_styles=False
    )
    component(key=key, data=json.dumps(data).encode())


def plot_in_pairs(charts: Mapping[str, Chart]) -> None:
    """Two abreast where there is room. The mapping's keys are the widgets'."""
    keys = list(charts)
    for first in range(0, len(keys), 2):
        pair = keys[first : first + 2]
        for column, key in zip(st.columns(len(pair), gap="medium"), pair, strict=True):
            with column:
                plot(charts[key], key)
