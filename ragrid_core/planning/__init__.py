"""Which experiments to run: the question, greedy and its bound, and what a plan is worth."""
