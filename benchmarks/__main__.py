"""Runs every benchmark, or those named: `make bench ONLY="fits fleet"`."""

import subprocess
import sys
from pathlib import Path


def main(names):
    scripts = {
        path.stem: path
        for path in sorted(Path(__file__).parent.glob("[a-z]*.py"))
        if "__main__" in path.read_text("utf-8")
    }
    if unknown := set(names) - scripts.keys():
        sys.exit(f"There is no benchmark {', '.join(unknown)}. There are: {', '.join(scripts)}.")
    failed = []
    for name in names or scripts:
        print(f"\n## {name}\n", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=False).returncode:
            failed.append(name)
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)


main(sys.argv[1:])
