"""A project's picture, for a paper, a slide or the report."""

from __future__ import annotations

import json

from ragrid_core.figures.painting.browser import view_data, view_script, view_style
from ragrid_core.figures.painting.drawing import drawing
from ragrid_core.figures.painting.svg import svg
from ragrid_core.figures.scenes import Scene, expected_scene, project_scene
from ragrid_core.planning.gains.chances import edge_chances
from ragrid_core.projects.project import Project


def plan_svg(project: Project) -> str:
    """The Design page's picture, as that page opens."""
    scene = _plan_scene(project)
    return svg(drawing(scene.view(), scene))


def network_svg(project: Project) -> str:
    """The network as it now stands: all of it, or as much as one picture holds."""
    scene = project_scene(project)
    return svg(drawing(scene.view("whole"), scene))


def picture_html(project: Project) -> str:
    """The plan's picture as part of a page. It pans, zooms and saves with no server."""
    scene = _plan_scene(project)
    view = scene.view()
    drawn = drawing(view, scene)
    data = view_data(drawn, view.identity) | {"height": 520, "svg": svg(drawn)}
    # No name can close the script.
    literal = json.dumps(data).replace("<", "\\u003c")
    return (
        f'<style>{view_style()}</style><div id="graph"></div><script>{view_script()}\n'
        f"showGraph(document.getElementById('graph'), {literal});</script>"
    )


def _plan_scene(project: Project) -> Scene:
    planned, targets = project.planned, project.plan.targets
    return expected_scene(planned, targets, edge_chances(planned.question, targets))
