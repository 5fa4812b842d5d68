#!/usr/bin/env python3
"""Run clang-tidy on the built sources, skipping those whose content has passed before.

    tidy.py [PATH...]     only the sources below these paths
"""

import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TIDY = "clang-tidy-16"
ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "dewpoint" / "tidy"


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def project_inputs() -> dict[Path, list[Path]]:
    """Map each compiled source to the project files that went into it."""
    inputs = {}
    for record in output_of("ninja", "-C", str(BUILD), "-t", "deps").split("\n\n"):
        names = [line.strip() for line in record.splitlines() if line.startswith(" ")]
        paths = [Path(os.path.normpath(BUILD / name)) for name in names]
        if paths:
            inputs[paths[0]] = sorted({path for path in paths if path.is_relative_to(ROOT)})
    return inputs


def check(source: Path, command: str, inputs: list[Path], setup: str) -> bool:
    digest = hashlib.sha256((setup + command.replace(str(ROOT), "")).encode())
    for path in inputs:
        digest.update(path.read_bytes())
    stamp = PASSED / digest.hexdigest()
    if stamp.exists():
        return True
    run = subprocess.run(
        [TIDY, "-p", str(BUILD), "--quiet", "--extra-arg=-Wno-unknown-warning-option", str(source)],
        capture_output=True,
        text=True,
    )
    if run.returncode != 0:
        print(run.stdout or run.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main() -> int:
    PASSED.mkdir(parents=True, exist_ok=True)
    scopes = [Path(name).resolve() for name in sys.argv[1:]] or [ROOT]
    setup = output_of(TIDY, "--version") + (ROOT / ".clang-tidy").read_text()
    inputs = project_inputs()
    commands = {
        source: entry["command"]
        for entry in json.loads((BUILD / "compile_commands.json").read_text())
        if not (source := Path(entry["file"]).resolve()).is_relative_to(BUILD)
        and any(source.is_relative_to(scope) for scope in scopes)
    }
    if unbuilt := [source for source in commands if source not in inputs]:
        sys.exit(f"tidy.py: build first; {unbuilt[0]} has not been compiled")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda s: check(s, commands[s], inputs[s], setup), commands))
    print(f"clang-tidy: {sum(results)} of {len(results)} files are clean")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
