"""Experiments' data to responses, and responses to directions."""
