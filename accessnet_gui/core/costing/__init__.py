"""What things cost: the problem that solvers see, and the checked plans that users see."""
