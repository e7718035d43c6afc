"""One format a file: the evidence for it, its flags, its reader, and its writer if it has one."""
