"""One format a module: how to know it, and how to read it. `registry` lists them."""
