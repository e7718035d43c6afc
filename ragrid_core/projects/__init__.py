"""The user's whole work, its file, and keeping it safe."""
