"""Making sense of a table with one row for each edge: its header, its columns, its values."""
