"""The `ragrid` command: its flags, its subcommands, and starting the dashboard."""
