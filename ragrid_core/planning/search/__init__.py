"""The search for the best plan, and for the cheapest that settles everything."""
