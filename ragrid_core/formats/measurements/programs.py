"""The programs that test for differential expression, and what their columns mean."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]

_LOG2 = ("log2foldchange", "avglog2fc", "logfoldchanges", "logfc", "log2fc", "lfc")
_NATURAL_LOG = "avglogfc"
_P = ("pvalue", "pval", "pvals", "p")
_ADJUSTED = (
    "padj", "fdr", "adjpval", "pvaladj", "pvalsadj", "qvalue", "qval", "adjpvalue",
    "adjustedpvalue", "padjust", "padjusted",
)  # fmt: skip
PROBABILITIES = frozenset(_P + _ADJUSTED)
FIGURES = PROBABILITIES | {*_LOG2, _NATURAL_LOG, "lfcse", "t", "lr", "f"}


@dataclass(frozen=True)
class Tool:
    name: str
    marks: frozenset[str]
    """Headings that no other program writes."""
    filters: bool = False
    """Whether it leaves genes out unless told otherwise."""


TOOLS = (
    Tool("DESeq2", frozenset({"basemean", "lfcse"})),
    Tool("Seurat", frozenset({"avglog2fc", "avglogfc", "pvaladj", "pct1", "myauc"}), filters=True),
    Tool("scanpy", frozenset({"logfoldchanges", "pvalsadj"})),
    Tool("limma", frozenset({"adjpval", "aveexpr"})),
    Tool("edgeR", frozenset({"logcpm", "fdr"})),
)
_UNKNOWN = Tool("", frozenset())


def key_of(heading: str) -> str:
    """R and pandas punctuate the same heading in many ways."""
    return re.sub(r"[^a-z0-9]", "", heading.lower())


def tool_of(header: Sequence[str]) -> Tool | None:
    """None without a fold change and a p-value."""
    keys = set(map(key_of, header))
    if keys.isdisjoint([*_LOG2, _NATURAL_LOG]) or keys.isdisjoint(PROBABILITIES):
        return None
    return marked_tool(header)


def marked_tool(header: Sequence[str]) -> Tool:
    keys = set(map(key_of, header))
    if {"log2foldchange", "padj"} <= keys:
        return TOOLS[0]
    return next((tool for tool in TOOLS if tool.marks & keys), _UNKNOWN)


@dataclass(frozen=True)
class Figures:
    columns: Mapping[str, Numbers]

    def of(self, tool: Tool, notes: list[str]) -> tuple[Numbers, Numbers, Numbers, Numbers]:
        """The log2 fold change, its standard error, the p-value and the adjusted p-value."""
        change = self._first(*_LOG2)
        if self.columns.keys().isdisjoint(_LOG2):
            change = self.columns[_NATURAL_LOG] / math.log(2)
            notes.append("avg_logFC is a natural log, and was converted to log2.")
        p_value = self._first(*_P)
        with np.errstate(all="ignore"):
            error = self._first("lfcse")
            if "lfcse" not in self.columns:
                error = np.abs(change / self._statistic(tool, p_value))
        error = np.where(np.isfinite(error) & (error > 0), error, np.nan)
        return change, error, p_value, self._first(*_ADJUSTED)

    def _statistic(self, tool: Tool, p_value: Numbers) -> Numbers:
        """The fold change over its standard error. A test of ranks gives none."""
        if tool.name == "limma":
            return self._first("t")
        if tool.name != "edgeR":
            return self._first()
        if "lr" in self.columns or "f" in self.columns:
            return np.sqrt(self._first("lr", "f"))
        from scipy.special import ndtri

        return np.asarray(ndtri(p_value / 2))

    def _first(self, *keys: str) -> Numbers:
        absent = np.full(len(next(iter(self.columns.values()))), np.nan)
        return next((self.columns[key] for key in keys if key in self.columns), absent)
