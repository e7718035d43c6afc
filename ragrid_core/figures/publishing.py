"""A project's picture, for a paper, a slide or the report."""

from __future__ import annotations

import json

from ragrid_core.figures.drawing import drawing, view_script, view_style
from ragrid_core.figures.scenes import expected_scene
from ragrid_core.figures.view import view_of
from ragrid_core.planning.gains.chances import edge_chances
from ragrid_core.projects.project import Project


def picture_html(project: Project) -> str:
    """The plan's picture as part of a page. It pans, zooms and saves with no server."""
    project, targets = project.planned, project.plan.targets
    scene = expected_scene(project, targets, edge_chances(project.question, targets))
    data = drawing(view_of(project.knowledge.essential), scene) | {"height": 520}
    # No name can close the script.
    literal = json.dumps(data).replace("<", "\\u003c")
    return (
        f'<style>{view_style()}</style><div id="graph"></div><script>{view_script()}\n'
        f"showGraph(document.getElementById('graph'), {literal});</script>"
    )
