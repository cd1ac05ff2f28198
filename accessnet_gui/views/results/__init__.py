"""What the solvers answered: the plan, comparisons, equipment, problems and scenarios."""
