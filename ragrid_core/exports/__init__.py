"""What the user takes away: tables, graph files, the bench sheet and the report."""
