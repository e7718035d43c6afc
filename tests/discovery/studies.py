"""Small studies, made as a user's table would make them."""

import numpy as np

from ragrid_core.discovery.learning import learn
from ragrid_core.discovery.preparation import prepare
from ragrid_core.discovery.study import Recipe
from ragrid_core.formats.measurements.samples import read_measurements
from ragrid_core.formats.tables.table import write_csv


def table(**columns):
    data = write_csv([list(columns), *zip(*columns.values(), strict=True)])
    return read_measurements(data, genes_in_rows=False)


def study_of(values, names=None, **options):
    values = np.asarray(values).round(4)
    names = names or [f"g{gene:04}" for gene in range(values.shape[1])]
    return prepare(table(**dict(zip(names, values.T.tolist(), strict=True))), **options).study


def graph_of(study, **recipe):
    return learn(study, Recipe(**{"resamples": 0, **recipe})).graph
