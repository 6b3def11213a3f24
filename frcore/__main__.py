"""`python -m frcore` is the `frcore` command."""

import sys

from frcore.cli import main

sys.exit(main())
