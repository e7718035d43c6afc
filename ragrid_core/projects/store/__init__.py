"""Keeps each browser's projects on disk as they change. docs/keeping.md describes it."""
