"""The Python package of the source tree on the library of the build, unless THRONG_INSTALLED asks
for the one that is installed."""
import os
import sys

from harness import BUILD, SOURCE

if "THRONG_INSTALLED" not in os.environ:
    os.environ["THRONG_LIBRARY"] = str(BUILD / "app/library/libthrong.so.1")
    os.environ["PYTHONPATH"] = str(SOURCE / "python")
    sys.path.insert(0, str(SOURCE / "python"))

import throng  # noqa: E402, F401
