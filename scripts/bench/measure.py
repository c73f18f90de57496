"""Runs a command, and prints its exit status, seconds and peak memory. Node cannot ask for a child's memory."""

import json
import resource
import subprocess
import sys
import time

started = time.perf_counter()
child = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
seconds = time.perf_counter() - started
memory = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(json.dumps({"status": child.returncode, "log": child.stderr[-2000:], "seconds": seconds, "memory": memory}))
