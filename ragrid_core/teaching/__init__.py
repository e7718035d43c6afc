"""What the lessons compute, and the paper's experiments."""
