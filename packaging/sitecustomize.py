"""A package's Python runs this first. Its solvers are compiled for any usual x86-64 processor."""

import os

# numpy asks for this level too. It came in 2009.
os.environ.setdefault("NUMBA_CPU_NAME", "x86-64-v2")
os.environ.setdefault("NUMBA_CPU_FEATURES", "")
