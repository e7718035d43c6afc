"""Measurements to a graph with support: scores, the order search and resampling."""
