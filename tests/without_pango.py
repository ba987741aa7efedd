"""Run cvcheck as on a machine that has neither Pango nor fonts: `python without_pango.py ARGUMENTS`.

WeasyPrint is installed and is imported, but fails where it would there: in opening the library.
"""

import os
import sys
import tempfile
from pathlib import Path

import cffi


def main():
    real_dlopen = cffi.FFI.dlopen

    def dlopen(self, name, flags=0):
        if "pango" in str(name).lower():
            raise OSError(f"cannot load library {name!r}")
        return real_dlopen(self, name, flags)

    cffi.FFI.dlopen = dlopen
    with tempfile.TemporaryDirectory() as folder:
        (configuration := Path(folder, "fonts.conf")).write_text("<fontconfig></fontconfig>")
        os.environ["FONTCONFIG_FILE"] = str(configuration)
        from cvcheck.cli import main as run

        return run()


if __name__ == "__main__":
    sys.path.pop(0)  # the folders beside this file must not hide any library
    sys.exit(main())
