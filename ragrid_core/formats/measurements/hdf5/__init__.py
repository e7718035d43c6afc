"""HDF5 files, read piece by piece in a child process."""
