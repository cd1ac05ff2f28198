"""Kernels as plain Python, since only compiled code can call them and compiling takes seconds."""

from types import FunctionType

import numpy as np
from numba.extending import is_jitted

from accessnet_gui.core.costing.site_costs import site_cost, site_cost_bounds

_NAMES_BY_MODULE = {}


def uncompiled(kernel):
    """A copy that calls copies of other kernels. Its `__globals__` are a copy too."""
    if kernel is site_cost:  # It calls machine code by its address.
        return _site_cost
    function = kernel.py_func
    if function.__module__ not in _NAMES_BY_MODULE:
        names = _NAMES_BY_MODULE[function.__module__] = dict(function.__globals__)
        names |= {name: uncompiled(value) for name, value in names.items() if is_jitted(value)}
    return FunctionType(function.__code__, _NAMES_BY_MODULE[function.__module__])


def _site_cost(cache, terms, site, levels):
    return site_cost_bounds(cache, terms, np.array([site]), np.array([levels]))[:, 0]
