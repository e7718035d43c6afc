"""Samples by genes, with their conditions, and tables of differential expression."""
