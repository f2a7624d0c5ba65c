"""Times FORGE Studio beside BART on simulated scans, and prints a Markdown table.

Needs Debian's bart, time, python3-h5py, python3-nibabel and python3-scipy, and 1 GiB of
temporary space. Run it on a machine that does nothing else.
"""
import argparse
import json
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import nibabel
import numpy as np

from simulate import Protocol, simulate


@dataclass(frozen=True)
class Case:
    protocol: Protocol
    workflow: str
    bart: list[str]  # commands that take the slice {k} to {image}


def without_oversampling(width: int) -> list[str]:
    return ["fft -i 1 {k} wide", f"resize -c 0 {width} wide narrow", "fft 1 narrow cropped"]


# BART gets compressed coils, no more iterations than help, and input in its own format.
CASES = {
    "rss3d": Case(Protocol((160, 160, 64), 16), "cartesian-fft",
                  ["fft -i 7 {k} coils", "rss 8 coils wide", "resize -c 0 160 wide {image}"]),
    "sense2d": Case(Protocol((256, 256, 1), 32, 4, "regular", 4, 24), "cartesian-sense",
                    [*without_oversampling(256), "cc -p 12 -S cropped virtual", "ecalib -m1 virtual maps",
                     "pics -S -l2 -r0.001 -i20 virtual maps {image}"]),
    "cs3d": Case(Protocol((128, 128, 64), 12, 1, "random", 6, 20, 0.01), "compressed-sensing",
                 [*without_oversampling(128), "cc -p 8 -r 20 -S cropped virtual", "ecalib -m1 -r20 virtual maps",
                  "pics -l1 -r0.01 -i15 virtual maps {image}"]),
    "radial2d": Case(Protocol((256, 256, 1), 16, 1, "radial", 96), "noncartesian-sense",
                     ["cc -p 8 -A -S {k} virtual", "resize -c 1 64 {trajectory} near", "resize -c 1 64 virtual centre",
                      "nufft -i -d 32:32:1 near centre small", "fft -u 3 small block", "resize -c 0 256 1 256 block padded",
                      "ecalib -m1 padded maps", "pics -l2 -r0.001 -i30 -t {trajectory} virtual maps {image}"]),
}


@dataclass
class Run:
    seconds: float
    mebibytes: float  # of the largest process
    image: np.ndarray


def measure(commands: list[list[str]], folder: str, environment: dict[str, str]) -> tuple[float, float, str]:
    """Returns the wall time, the peak memory, and what the last command printed."""
    report, peak, start = Path(folder, "memory"), 0.0, time.perf_counter()
    for command in commands:
        done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", report, *command], cwd=folder,
                              env={**os.environ, **environment}, capture_output=True, text=True, check=False)
        if done.returncode:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
        peak = max(peak, int(report.read_text()) / 1024)
    return time.perf_counter() - start, peak, done.stdout


def run_ours(binary: Path, case: Case, data: Path) -> Run:
    with tempfile.TemporaryDirectory() as home:
        command = [str(binary), "run", str(data / "scan.h5"), "--workflow", case.workflow, "--output", "out", "--json"]
        seconds, peak, printed = measure([command], home, {"FORGE_STUDIO_HOME": home})
        return Run(seconds, peak, np.array(nibabel.load(json.loads(printed)["output_paths"][0]).dataobj))


def run_bart(case: Case, data: Path) -> Run:
    slices = range(case.protocol.slices)
    commands = [["bart", *(word.format(k=data / f"k{s}", image=f"image{s}", trajectory=data / "trajectory") for word in line.split())]
                for s in slices for line in case.bart]
    with tempfile.TemporaryDirectory(dir="/dev/shm" if os.path.isdir("/dev/shm") else None) as work:
        seconds, peak, _ = measure(commands, work, {"OPENBLAS_NUM_THREADS": "1"})
        planes = [np.fromfile(f"{work}/image{s}.cfl", "c8").reshape(case.protocol.matrix, order="F") for s in slices]
    return Run(seconds, peak, abs(np.concatenate(planes, axis=2)))


def error(image: np.ndarray, truth: np.ndarray) -> float:
    """The relative error of the magnitude, after the best single scale factor."""
    a, b = (array.astype("f8").ravel() / np.linalg.norm(array.astype("f8")) for array in (image, truth))
    return float(np.sqrt(1 - (a @ b) ** 2))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("cases", nargs="*", help=f"any of {', '.join(CASES)}; all by default")
    parser.add_argument("--runs", type=int, default=3, help="pairs of runs, of which the median counts")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if unknown := set(args.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    if not shutil.which("bart"):
        parser.error("BART is not installed; on Debian: apt-get install bart")
    print("| Case | Time | BART's | Times faster | Error | BART's | Memory | BART's |\n|---|---|---|---|---|---|---|---|")
    for name in args.cases or CASES:
        with tempfile.TemporaryDirectory() as folder:
            truth = simulate(CASES[name].protocol, Path(folder), args.seed)
            os.sync()
            ours, bart = zip(*((run_ours(args.binary.resolve(), CASES[name], Path(folder)), run_bart(CASES[name], Path(folder)))
                               for _ in range(args.runs)))
        seconds = [median(run.seconds for run in runs) for runs in (ours, bart)]
        cells = [name, *(f"{s:.2f} s" for s in seconds), f"{seconds[1] / seconds[0]:.1f}",
                 *(f"{error(runs[0].image, truth):.4f}" for runs in (ours, bart)),
                 *(f"{max(run.mebibytes for run in runs):.0f} MiB" for runs in (ours, bart))]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
