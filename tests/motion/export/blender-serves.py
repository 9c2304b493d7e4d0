"""Runs inside Blender: runs the script of each line of its input, a JSON list of words."""
import json
import runpy
import sys
import traceback

for line in sys.stdin:
    sys.argv = json.loads(line)
    try:
        runpy.run_path(sys.argv[0])
    except Exception:
        traceback.print_exc(file=sys.stdout)
    print("\n-- done --", flush=True)
