#!/usr/bin/env python3
"""Time cluster analysis beside OVITO's, and check that both find the same sizes.

    clusters.py [build/dewpoint]

It runs itself in OVITO's environment. Neither side's time includes reading. Dewpoint's includes
centres and gyration tensors; OVITO's is for the bare partition. The exit status is 1 if a bar is
missed: at a million atoms twice OVITO's speed, and a time per atom that grows by less than half
from the smallest size to the largest.
"""
import csv
import gzip
import importlib.util
import re
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from harness import PROGRAM, ROOT, ovito_python
from make_solid import solid

REPEATS = 5
MIN_SIZE = 5


@dataclass
class Case:
    positions: np.ndarray
    edge: float  # Of a periodic cube at the origin.
    cutoff: float


@dataclass
class Result:
    wall_ms: float
    cpu_ms: float
    sizes: list[int]


def droplets() -> Iterator[Case]:
    """Copies of frame 5 of the argon run, which has droplets of all sizes in their vapour."""
    with gzip.open(ROOT / "data/argon.lammpstrj.gz", "rt") as text:
        atoms = np.loadtxt(text, skiprows=5 * 5009 + 9, max_rows=5000, usecols=(3, 4, 5))
    for copies in (4, 6, 10):
        shifts = np.indices((copies,) * 3).reshape(3, -1).T * 164.0
        positions = (shifts[:, None] + atoms).reshape(-1, 3).astype(np.float32)
        yield Case(positions, copies * 164.0, 5.1075)


def crystals() -> Iterator[Case]:
    for count in (300_000, 1_000_000, 5_000_000):
        positions, edge = solid(count)
        yield Case(positions + np.float32(edge / 2), edge, 3.1)


def write_periodic_dcd(path: Path, case: Case) -> None:
    records = [
        b"CORD" + struct.pack("<9if10i", 1, 0, 1, 1, *[0] * 5, 1.0, 1, *[0] * 8, 24),
        struct.pack("<i", 1) + b" " * 80,
        struct.pack("<i", len(case.positions)),
        struct.pack("<6d", case.edge, 90, case.edge, 90, 90, case.edge),
        *(axis.astype("<f4").tobytes() for axis in case.positions.T),
    ]
    with path.open("wb") as out:
        for record in records:
            out.writelines([struct.pack("<i", len(record)), record, struct.pack("<i", len(record))])


def run_dewpoint(program: str, folder: Path, case: Case) -> Result:
    command = [program, "clusters", str(folder / "in.dcd"), "-o", str(folder / "out.csv")]
    command += ["--timing", f"--set=clusters.cutoff={case.cutoff}"]
    command += [f"--set=clusters.min_size={MIN_SIZE}"]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    wall, cpu = re.findall(r"([\d.]+) ms", output)
    with (folder / "out.csv").open() as table:
        sizes = sorted(int(row["size"]) for row in csv.DictReader(table))
    return Result(float(wall), float(cpu), sizes)


def run_ovito(case: Case) -> Result:
    from ovito.data import DataCollection
    from ovito.modifiers import ClusterAnalysisModifier

    data = DataCollection()
    data.create_cell(np.eye(3, 4) * case.edge, (True, True, True))
    data.create_particles(count=len(case.positions)).create_property(
        "Position", data=case.positions
    )
    modifier = ClusterAnalysisModifier(cutoff=case.cutoff)
    wall, cpu = time.perf_counter(), time.process_time()
    data.apply(modifier)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    sizes = np.bincount(data.particles["Cluster"])
    return Result(1e3 * wall, 1e3 * cpu, sorted(sizes[sizes >= MIN_SIZE].tolist()))


def compare(program: str, name: str, cases: Iterator[Case]) -> list[str]:
    """Print a row for each size, and return the bars that were missed."""
    speedups, per_atom, missed = [], [], []
    for case in cases:
        with tempfile.TemporaryDirectory() as folder:
            write_periodic_dcd(Path(folder, "in.dcd"), case)
            runs = [
                (run_dewpoint(program, Path(folder), case), run_ovito(case)) for _ in range(REPEATS)
            ]
        ours, theirs = (min(side, key=lambda run: run.wall_ms) for side in zip(*runs, strict=True))
        atoms = len(case.positions)
        speedups.append(theirs.wall_ms / ours.wall_ms)
        per_atom.append(1e6 * ours.wall_ms / atoms)
        print(
            f"| {name} | {atoms:,} | {len(ours.sizes):,} | {ours.wall_ms:.0f} ({ours.cpu_ms:.0f}) "
            f"| {theirs.wall_ms:.0f} ({theirs.cpu_ms:.0f}) | {speedups[-1]:.1f} "
            f"| {per_atom[-1]:.0f} |",
            flush=True,
        )
        if ours.sizes != theirs.sizes:
            missed.append(f"{name}, {atoms:,} atoms: the sizes differ from OVITO's")
    if speedups[1] < 2:
        missed.append(f"{name}: less than twice as fast as OVITO at a million atoms")
    if per_atom[-1] > 1.5 * per_atom[0]:
        missed.append(f"{name}: the time grows faster than the number of atoms")
    return missed


def main() -> None:
    if not importlib.util.find_spec("ovito"):
        sys.exit(subprocess.run([ovito_python(), *sys.argv]).returncode)
    program = sys.argv[1] if len(sys.argv) > 1 else str(PROGRAM)
    print("| data | atoms | clusters | Dewpoint, ms (CPU) | OVITO, ms (CPU) | ratio | ns an atom |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    missed = compare(program, "droplets", droplets()) + compare(program, "crystal", crystals())
    if missed:
        sys.exit("\n".join(missed))


if __name__ == "__main__":
    main()
