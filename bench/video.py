#!/usr/bin/env python3
"""Compares the CPU time of a video with that of drawing and encoding alone, and its memory at
two lengths. Exits with status 1 if either misses its bar."""

import argparse
import gzip
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import PROGRAM, ROOT, Run, run

ARGON = ROOT / "data" / "argon.lammpstrj.gz"
MOST_CPU_RATIO = 1.3
MOST_MEMORY_RATIO = 1.1

# Stands in for ffmpeg, and keeps what it is given.
RECORDER = """#!/bin/sh
printf '%s\\n' "$@" >arguments
cat >pictures
for output; do :; done
echo recorded >"${output#file:}"
"""


def measure(command: list[str], folder: Path, source: Path = Path(os.devnull)) -> Run:
    """Counts the programs that the command starts too."""
    return run(*command, folder=folder, source=source)


def compare_time(program: str, folder: Path, size: str) -> bool:
    # One sample a pixel is the hardest case: more would hide all else behind drawing.
    view = [str(ARGON), "--size", size, "--frames", ":"]
    render = [program, "render", *view, "--samples", "1", "-o", "video.mp4"]
    recorder = folder / "ffmpeg"
    recorder.write_text(RECORDER)
    recorder.chmod(0o755)
    measure(["env", f"PATH={folder}:{os.environ['PATH']}", *render], folder)
    arguments = (folder / "arguments").read_text().splitlines()

    bench = json.loads(subprocess.check_output([program, "bench", *view, "--json"]))
    frames = bench["frames"] + 1
    drawing = Run(frames * bench["frame_ms"] / 1e3, frames * bench["frame_cpu_ms"] / 1e3, 0, "")
    encoding = measure(["ffmpeg", *arguments], folder, folder / "pictures")
    video = measure(render, folder)

    print(f"{f'{frames} frames at {size}':32} {'CPU s':>8} {'wall s':>8}")
    for name, cost in [("drawing alone", drawing), ("encoding alone", encoding), ("video", video)]:
        print(f"{name:32} {cost.cpu:8.2f} {cost.wall:8.2f}")
    ratio = video.cpu / (drawing.cpu + encoding.cpu)
    print(f"{'video / (drawing + encoding)':32} {ratio:8.2f}", end=" ")
    print(f"{video.wall / (drawing.wall + encoding.wall):8.2f}   CPU bar: {MOST_CPU_RATIO}\n")
    return ratio <= MOST_CPU_RATIO


def compare_memory(program: str, folder: Path) -> bool:
    text = gzip.decompress(ARGON.read_bytes())
    with (folder / "long.dump").open("wb") as dump:
        for _ in range(15):
            dump.write(text)
    render = [program, "render", "long.dump", "--size", "240x180", "--samples", "1"]
    flat = True
    print(f"{'peak memory, MB':32} {'180':>8} {'900':>8}   frames at 240x180")
    for name in ["video.mp4", "video.gif"]:
        short, long = (
            measure([*render, "--frames", f":{frames}", "-o", name], folder).peak / 1e6
            for frames in (180, 900)
        )
        print(f"{name:32} {short:8.0f} {long:8.0f}   bar: {MOST_MEMORY_RATIO} times")
        flat = flat and long <= MOST_MEMORY_RATIO * short
    return flat


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--size", default="1280x720")
    options = parser.parse_args()
    program = str(options.program.resolve())
    with tempfile.TemporaryDirectory() as name:
        quick = compare_time(program, Path(name), options.size)
        flat = compare_memory(program, Path(name))
    return 0 if quick and flat else 1


if __name__ == "__main__":
    sys.exit(main())
