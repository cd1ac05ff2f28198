"""Arrays and integer programs, which know nothing of networks."""
