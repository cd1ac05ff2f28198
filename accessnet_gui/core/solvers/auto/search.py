from accessnet_gui.core.solvers.branch_and_cut import search

__all__ = ["search"]
