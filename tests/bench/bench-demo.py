"""Times the demo from the start of the program to the written .glb, with the kernels cached."""
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import harness

MAX_SECONDS = 2


def bake(output):
    start = time.monotonic()
    subprocess.run([harness.THRONG, "bake", harness.SOURCE / "data/examples/plaza.throng",
                    "-o", output, "--quiet"], check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - start


with tempfile.TemporaryDirectory() as folder:
    times = [bake(Path(folder, "plaza.glb")) for _ in range(6)]
seconds = statistics.median(times[1:])
print(f"The demo to .glb, median of 5: {seconds:.2f} s (at most {MAX_SECONDS})")
sys.exit(seconds > MAX_SECONDS)
