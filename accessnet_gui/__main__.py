"""`python -m accessnet_gui` is the `accessnet` command."""

import sys

from accessnet_gui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
