#!/usr/bin/python3
"""Compare the solvent-excluded surface with PyMOL's for speed, and its area with FreeSASA's.

Needs `scripts/setup bench`, and a folder that holds 1crn.pdb, 1vis.pdb and 1af6.pdb from the
Protein Data Bank. Exits with 1 if a bar is missed.
"""

import argparse
import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import harness
import numpy as np
import pymol2

RADII = {"C": 1.7, "N": 1.55, "O": 1.52, "S": 1.8, "Mg": 1.73}
STEPS = 6
LEAST_SPEEDUP = 4
MOST_AREA_ERROR = 0.005
# Of the cost of an atom, from the smallest system to the largest.
MOST_GROWTH = 1.5


def read_atoms(path: Path) -> list[str]:
    """Return the atom records, without water."""
    lines = path.read_text().splitlines()
    return [line for line in lines if line.startswith(("ATOM", "HETATM")) and line[17:20] != "HOH"]


def write_run(path: Path, atoms: list[str], copies: int) -> None:
    """Write copies of a molecule side by side, with every atom shaken anew in each step."""
    random = np.random.default_rng(1)
    places = np.array([[float(line[i : i + 8]) for i in (30, 38, 46)] for line in atoms])
    pitch = 0.9 * np.ptp(places, axis=0)
    with path.open("w") as out:
        for step in range(STEPS):
            out.write(f"MODEL {step + 1:8}\n")
            for copy in range(copies):
                moved = places + pitch * (copy % 2, copy // 2 % 2, copy // 4)
                moved += random.normal(0, 0.05, places.shape)
                for line, (x, y, z) in zip(atoms, moved.tolist(), strict=True):
                    out.write(f"{line[:30]}{x:8.3f}{y:8.3f}{z:8.3f}{line[54:]}\n")
            out.write("ENDMDL\n")


def time_dewpoint(program: Path, run: Path) -> dict:
    """Return the figures of `dewpoint bench`, and the peak memory as "megabytes"."""
    command = [str(program), "bench", str(run), "--mode", "ses", "--size", "512x512"]
    command += ["--frames", ":", "--frame-cache", "1", "--json"]
    result = harness.run(*command)
    return json.loads(result.output) | {"megabytes": result.peak / 2**20}


def time_pymol(run: Path) -> tuple[float, float]:
    """Return the median wall and CPU milliseconds that PyMOL takes to compute a surface."""
    walls, cpus = [], []
    with pymol2.PyMOL() as pymol:
        cmd = pymol.cmd
        cmd.feedback("disable", "all", "everything")
        cmd.load(str(run), "run")
        cmd.hide()
        cmd.flag("ignore", "all", "clear")
        for state in (2, 3, 4):
            cmd.create("step", "run", state, 1)
            cmd.refresh()
            wall, cpu = time.perf_counter(), time.process_time()
            cmd.show("surface", "step")
            cmd.refresh()
            walls.append(1e3 * (time.perf_counter() - wall))
            cpus.append(1e3 * (time.process_time() - cpu))
            if state == 4 and "mesh2" not in cmd.get_povray()[1]:
                sys.exit("PyMOL made no surface")
            cmd.delete("step")
    return statistics.median(walls), statistics.median(cpus)


def compare_areas(program: Path, protein: Path, scratch: Path) -> bool:
    sized = scratch / "sized.pdb"
    with sized.open("w") as out:
        for line in read_atoms(protein):
            radius = RADII[line[76:78].strip().title()]
            # A blank alternate location keeps FreeSASA from dropping atoms.
            out.write(f"{line[:16]} {line[17:54]}{radius:6.2f}{line[60:]}\n")
    peer = ["freesasa", "--radius-from-occupancy", "--hetatm", "--no-warnings", "--resolution=200"]
    lines = subprocess.check_output([*peer, "--format=pdb", sized], text=True).splitlines()
    theirs = np.array([float(line[60:66]) for line in lines if line.startswith(("ATOM", "HETATM"))])
    table = scratch / "areas.csv"
    radii = [f"--set=type.{element}.radius={radius}" for element, radius in RADII.items()]
    subprocess.check_output([program, "area", protein, "-o", table, *radii])
    with table.open() as rows:
        ours = np.array([float(row["sasa"]) for row in csv.DictReader(rows)])
    error = ours.sum() / theirs.sum() - 1
    print(
        f"{protein.stem:8}{len(ours):8}{ours.sum():12.1f}{theirs.sum():12.1f}{error:12.4%}"
        f"{np.abs(ours - theirs).max():14.2f}"
    )
    return abs(error) <= MOST_AREA_ERROR


def compare_speed(program: Path, protein: Path, scratch: Path) -> bool:
    write_run(scratch / "run.pdb", read_atoms(protein), 1)
    ours = time_dewpoint(program, scratch / "run.pdb")
    wall, cpu = time_pymol(scratch / "run.pdb")
    speedup = wall / ours["frame_ms"]
    print(
        f"{protein.stem:8}{ours['frame_ms']:10.0f}{ours['frame_cpu_ms']:8.0f}"
        f"{wall:10.0f}{cpu:8.0f}{speedup:10.1f}"
    )
    return speedup >= LEAST_SPEEDUP


def measure_growth(program: Path, protein: Path, scratch: Path) -> bool:
    atoms = read_atoms(protein)
    rows = []
    for copies in (1, 2, 5, 10):
        write_run(scratch / "run.pdb", atoms, copies)
        ours = time_dewpoint(program, scratch / "run.pdb")
        rows.append((ours["particles"], ours["frame_cpu_ms"], ours["megabytes"]))
        print(
            f"{ours['particles']:8}{ours['frame_ms']:10.0f}{ours['frame_cpu_ms']:8.0f}"
            f"{ours['passes_ms']['scene']:13.0f}{ours['megabytes']:10.0f}"
        )
    # Differences leave out what does not depend on the atoms, such as the OpenGL driver.
    early, late = np.subtract(rows[2], rows[0]), np.subtract(rows[3], rows[2])
    growth = (late[1:] / late[0]) / (early[1:] / early[0])
    print(f"An atom of the second half costs {growth[0]:.2f} times the CPU time of one of the")
    print(f"first, and {growth[1]:.2f} times the memory.")
    return bool((growth <= MOST_GROWTH).all())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=harness.PROGRAM)
    parser.add_argument("--proteins", type=Path, default=harness.ROOT.parent / "shared/corpus/pdb")
    options = parser.parse_args()
    proteins = [options.proteins / f"{name}.pdb" for name in ("1crn", "1vis", "1af6")]
    for path in (options.program, *proteins):
        if not path.exists():
            parser.error(f"{path} does not exist")

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        print("Growth, on copies of 1af6\n   atoms   step ms  CPU ms  geometry ms   peak MB")
        # First, since a child's peak memory counts this process as it was when the child began.
        passed = [measure_growth(options.program, proteins[-1], scratch)]
        print("\nA new time step in ms: computed and drawn at 512x512, and computed by PyMOL")
        print("protein   Dewpoint     CPU     PyMOL     CPU  speed-up")
        passed += [compare_speed(options.program, protein, scratch) for protein in proteins[1:]]
        print("\nSolvent-accessible area in square angstrom")
        print("protein    atoms    Dewpoint    FreeSASA  difference  worst atom's")
        passed += [compare_areas(options.program, protein, scratch) for protein in proteins]
    if not all(passed):
        sys.exit("A bar was missed.")


if __name__ == "__main__":
    main()
