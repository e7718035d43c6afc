"""From a question and a budget to a plan."""
