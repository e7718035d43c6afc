"""Where a table keeps its genes, its samples and what describes them."""
