#!/usr/bin/python3
"""Time spheres on the benchmark solid beside VTK, OVITO and PyMOL, and check the bars.

    bench/spheres.py [PART...]      orbit step scale huge culling sparse sort (default: all)

Exits with 1 if a bar is missed. Needs `scripts/setup bench`, a built tree, 20 GB of memory and
3 GB in the cache folder, where it keeps the solids and each contender's picture.
"""

import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any

import make_solid
import numpy as np
from harness import CACHE, ROOT, Bars, bench, ovito_python, run
from sphere_peers import RADIUS, eye_at, read_solid

FOLDER = CACHE / "spheres"
BARS_AGAINST_VTK = {100_000: 3, 1_000_000: 10, 4_500_000: 25, 48_000_000: 100}
MIDDLE = 4_500_000


def edge_of(atoms: int) -> float:
    return round((atoms / 4 / 0.945) ** (1 / 3)) * make_solid.LATTICE


def solid(atoms: int) -> Path:
    path = FOLDER / f"solid-{atoms}.dcd"
    if not path.exists():
        partial = FOLDER / "partial.dcd"
        run(sys.executable, make_solid.__file__, atoms, partial)
        partial.rename(path)
    return path


def view(atoms: int) -> list[str]:
    eye = ",".join(map(str, eye_at(edge_of(atoms), 0)))
    return [f"particles.radius={RADIUS}", f"camera.position={eye}", "camera.target=0,0,0"]


@cache
def orbit(atoms: int, *settings: str) -> dict[str, Any]:
    picture = [] if settings else ["-o", FOLDER / f"dewpoint-{atoms}.png"]
    frames = 5 if settings else 20
    return bench(solid(atoms), "--orbit", frames, *picture, *view(atoms), *settings)


@cache
def peer(name: str, atoms: int) -> float | None:
    """The frame time in ms, or None if the peer does not manage within five minutes."""
    python = ovito_python() if name == "ovito" else sys.executable
    frames = 5 if atoms <= 1_000_000 else 3 if atoms <= MIDDLE else 1
    script = [
        python,
        ROOT / "bench" / "sphere_peers.py",
        name,
        solid(atoms),
        edge_of(atoms),
        frames,
    ]
    display = ["xvfb-run", "-a", "-s", "-screen 0 1280x1100x24", "timeout", 300]
    try:
        return float(run(*display, *script, FOLDER / f"{name}-{atoms}.png").output.split()[-1])
    except subprocess.CalledProcessError:
        return None


def compare_orbits(bars: Bars) -> None:
    for atoms, bar in BARS_AGAINST_VTK.items():
        ours = orbit(atoms)["frame_ms"]
        print(f"Orbit {atoms:,} atoms: Dewpoint {ours:.0f} ms", flush=True)
        others = 25 if atoms == MIDDLE else 1
        for name, least in [("vtk", bar), ("ovito", others), ("pymol", others)]:
            if name == "pymol" and atoms > MIDDLE:
                continue  # At about 1 kB an atom, it would exhaust the memory.
            theirs = peer(name, atoms)
            if theirs is None and atoms > MIDDLE and name != "vtk":
                print(f"  {name} does not load it")
            else:
                what = f"times as fast as {name} ({theirs or 0:.0f} ms) at {atoms:,}"
                bars.check(what, (theirs or 0) / ours, least)


def step_through_time(bars: Bars) -> None:
    path = FOLDER / "steps.dcd"
    positions = read_solid(str(solid(MIDDLE)))
    random = np.random.default_rng(1)
    with path.open("wb") as out:
        for step in range(6):
            positions = positions + random.normal(0, 0.03, positions.shape).astype(np.float32)
            make_solid.write_dcd(str(FOLDER / "step.dcd"), positions)
            content = bytearray((FOLDER / "step.dcd").read_bytes())
            content[8:12] = (6).to_bytes(4, "little")  # The number of frames.
            out.write(content[-3 * (4 * len(positions) + 8) :] if step else content)
    result = bench(path, "--frames", ":", *view(MIDDLE))
    path.unlink()
    print(f"A new time step of {MIDDLE:,} atoms: {result['frame_ms']:.0f} ms")
    print(f"  grid {result['passes_ms']['scene']:.0f} ms, {result['bytes_uploaded']:,} bytes up")
    bars.check("times as fast as VTK's frame", (peer("vtk", MIDDLE) or 0) / result["frame_ms"], 5)


def scale_up(bars: Bars) -> None:
    small, large = orbit(MIDDLE)["frame_ms"], orbit(10 * MIDDLE)["frame_ms"]
    print(f"Ten times the atoms: {small:.0f} ms, then {large:.0f} ms")
    bars.check("times the frame time", large / small, most=4)


def open_huge(bars: Bars) -> None:
    result = orbit(100_000_000)
    times = f"{result['first_frame_ms']:.0f} ms at first, then {result['frame_ms']:.0f} ms"
    print(f"{result['particles']:,} atoms: {times}")
    bars.check("bytes an atom at peak", result["peak_bytes"] / result["particles"], most=40)


def tabulate_culling(_bars: Bars) -> None:
    cells_off, glyphs_off, stream = (
        "culling.cells=false",
        "culling.glyphs=false",
        "cache.enabled=false",
    )
    floats = "cache.quantize=false"
    rows = {
        "no culling": (cells_off, glyphs_off, stream, floats),
        "cells": (glyphs_off, stream, floats),
        "glyphs": (cells_off, stream, floats),
        "both": (stream, floats),
        "both, 16 bits": (stream,),
        "both, cached": (floats,),
        "both, 16 bits, cached": ("cache.enabled=true",),
        "the same by queries": ("culling.method=queries",),
    }
    print(f"{'Culling at 4.5 million':24}{'cells':>9}{'glyphs':>11}{'bytes up':>13}{'ms':>7}")
    for name, settings in rows.items():
        result = orbit(MIDDLE, *settings)
        counts = f"{result['cells_visible']:9,}{result['glyphs_drawn']:11,}"
        print(f"  {name:22}{counts}{result['bytes_uploaded']:13,}{result['frame_ms']:7.0f}")


def cull_sparse_gas(bars: Bars) -> None:
    path = FOLDER / "gas.dcd"
    for atoms, radius in [(20_000, 2), (200_000, 1)]:
        positions = np.random.default_rng(1).uniform(0, 1000, (atoms, 3)).astype(np.float32)
        make_solid.write_dcd(str(path), positions)
        words = [path, "--orbit", 30, f"particles.radius={radius}"]
        off = ["culling.cells=false", "culling.glyphs=false"]
        # Single runs differ by more than the bar, so the two take turns.
        rounds = [[bench(*words, *more)["frame_ms"] for more in ([], off)] for _ in range(7)]
        culled, plain = np.median(rounds, axis=0)
        print(f"A gas of {atoms:,} atoms: {culled:.1f} ms with culling, {plain:.1f} ms without")
        bars.check("percent lost", 100 * (culled / plain - 1), most=15)


def compare_sorts(_bars: Bars) -> None:
    print(run(ROOT / "build" / "sort_keys").output, end="")


PARTS = {
    "orbit": compare_orbits,
    "step": step_through_time,
    "scale": scale_up,
    "huge": open_huge,
    "culling": tabulate_culling,
    "sparse": cull_sparse_gas,
    "sort": compare_sorts,
}


def main() -> None:
    parts = sys.argv[1:] or list(PARTS)
    if not set(parts) <= set(PARTS):
        sys.exit(__doc__)
    FOLDER.mkdir(parents=True, exist_ok=True)
    bars = Bars()
    for part in parts:
        PARTS[part](bars)
    print(f"Pictures are in {FOLDER}")
    bars.finish()


if __name__ == "__main__":
    main()
