#!/usr/bin/env python3
"""Times `overlay import` and svd2rust on one SVD file, and `cargo check` of what each writes.

Each figure is the median CPU time of the command and its children, user and system together.
"""

import argparse
import os
import resource
import shutil
import statistics
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path

import vendor_files
from vendor_files import ROOT, WORK

SVD2RUST = "0.37.1"
TIMING = WORK / "timing"


def cpu_seconds(command: Sequence[str | Path], folder: Path) -> float:
    environment = {**os.environ, "CARGO_INCREMENTAL": "0", "CARGO_TARGET_DIR": str(folder / "target")}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    ran = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if ran.returncode != 0:
        raise SystemExit(f"{command[0]} failed:\n{ran.stderr[-4000:]}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def crate(name: str, edition: str, dependency: str) -> Path:
    folder = TIMING / name
    folder.mkdir(parents=True, exist_ok=True)
    package = f'[package]\nname = "device"\nedition = "{edition}"\n[lib]\npath = "lib.rs"\n'
    (folder / "Cargo.toml").write_text(f"[workspace]\n{package}[dependencies]\n{dependency}\n")
    return folder


def check(folder: Path) -> float:
    (folder / "lib.rs").touch()
    return cpu_seconds(["cargo", "check"], folder)


def cold_check(folder: Path) -> float:
    shutil.rmtree(folder / "target", ignore_errors=True)
    return check(folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", default="STM32F40x")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    vendor_files.fetch()
    svd = vendor_files.find(arguments.file)
    build = ["cargo", "build", "--quiet", "--release", "--package", "layout-tools", "--target-dir", "target"]
    subprocess.run(build, cwd=ROOT, check=True)
    subprocess.run(["cargo", "install", "--quiet", f"svd2rust@{SVD2RUST}", "--root", str(WORK / "tools")], check=True)

    ours = crate("overlay", "2024", 'layout-core = { path = "../../../../layout-core" }')
    theirs = crate("svd2rust", "2021", 'vcell = "0.1"')
    imports: dict[Path, list[str | Path]] = {
        ours: [ROOT / "target/release/overlay", "import", svd, "-o", "lib.rs"],
        # Without a target it writes no vector table, which an import has not either.
        theirs: [WORK / "tools/bin/svd2rust", "--target", "none", "-i", svd],
    }

    def generate(folder: Path) -> float:
        (folder / "lib.rs").unlink(missing_ok=True)
        return cpu_seconds(imports[folder], folder)

    steps: dict[str, Callable[[Path], float]] = {
        "import": generate,
        "`cargo check`, dependencies too": cold_check,
        "`cargo check`": check,
    }
    print(f"| {svd.stem} | `overlay import` | svd2rust {SVD2RUST} |\n|---|---|---|")
    for label, step in steps.items():
        # The two take turns, so that a change in the machine's load falls on both.
        pairs = [(step(ours), step(theirs)) for _ in range(arguments.runs)]
        print(
            f"| {label} |", *(f"{statistics.median(times):.2f} s |" for times in zip(*pairs, strict=True)), flush=True
        )
    print("| source |", *(f"{(folder / 'lib.rs').stat().st_size / 1e6:.1f} MB |" for folder in (ours, theirs)))


if __name__ == "__main__":
    main()
