"""Compiling the inner loops with numba, and keeping the result."""
