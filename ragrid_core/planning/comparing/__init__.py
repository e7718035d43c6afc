"""A plan beside other targets, other budgets and the paper's baselines."""
