"""`python -m cvcheck`."""

import os
import sys

# -m puts the current folder on the import path, and that folder is often the repository being checked.
if sys.path and sys.path[0] in ("", os.getcwd()):
    del sys.path[0]

from cvcheck.cli import main

sys.exit(main())
