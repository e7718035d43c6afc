"""Files to networks and measurements, and networks back to files."""
