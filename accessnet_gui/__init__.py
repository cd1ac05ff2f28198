"""AccessNet. The Python API is `accessnet_gui.core`; every other module is internal."""

__version__ = "1.1.0"
