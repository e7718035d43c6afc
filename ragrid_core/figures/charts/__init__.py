"""Charts: what each one plots, and the one way in which all are drawn and saved."""
