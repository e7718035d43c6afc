"""Which genes of a network are drawn, and where."""
