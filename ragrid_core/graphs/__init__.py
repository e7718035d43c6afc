"""The mixed graph, Meek's rules, essential graphs, generators and repair."""
