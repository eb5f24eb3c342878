#!/usr/bin/env python
"""Django's own commands, and all those of `lakmus`."""

import sys

from config.cli import manage

if __name__ == "__main__":
    sys.exit(manage(sys.argv[1:]))
