"""Network files, one format a module, and the registry that lists them."""
