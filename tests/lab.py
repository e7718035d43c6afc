"""Tables from a lab with a known truth, for the tests of learning and recording."""

import numpy as np
import pandas as pd

from ragrid_core.discovery.simulation import Organism
from tests.support import graph

CHAIN = Organism.of(graph("a>b b>c c>d d>e"), 1)


def samples(organism, label="control", count=60, seed=0, **how):
    """A label such as `a+b` is perturbed."""
    targets = [name for name in label.split("+") if name in organism.dag.vertices]
    rng = np.random.default_rng([seed, *label.encode()])
    values = organism.measure(count, rng, targets=targets, **how).round(4)
    return pd.DataFrame(values, columns=list(organism.dag.vertices)).assign(perturbation=label)


def screen(organism, *labels, controls=300, **how):
    parts = [samples(organism, label, **how) for label in labels]
    usual = [samples(organism, count=controls, seed=how.get("seed", 0))] if controls else []
    return pd.concat([*usual, *parts], ignore_index=True)


def arrows(project):
    return {"".join(fact.ends) for fact in project.edges.values() if fact.directed}
