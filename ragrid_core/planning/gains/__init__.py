"""What a set of targets settles, over many DAGs at once."""
