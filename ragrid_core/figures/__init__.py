"""Pictures of networks, charts, and the one palette."""
