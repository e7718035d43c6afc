"""Samples by genes, with their conditions, and tables of differential expression.

samples, differential        the two ways in
opening, registry, unread    what a file is: a format that is read, or one refused by name
by_format/                   one reader a format
layout/, hdf5/               what the readers share
headings, programs           what the words along a table's edges mean
measured, columns, summary   what comes out
"""
