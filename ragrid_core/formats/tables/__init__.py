"""Bytes to cells, once: encodings, separators, workbooks, headers and numbers."""
