"""The DAGs that fit an essential graph: counting, listing and sampling them."""
