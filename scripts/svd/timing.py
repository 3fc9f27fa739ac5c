#!/usr/bin/env python3
"""Sets the crates of `overlay import --crate` beside svd2rust's: the time to write and check them, and flash.

Each time is the median CPU time of the command and its children, user and system together.
"""

import argparse
import resource
import shutil
import statistics
from collections.abc import Callable
from functools import partial
from pathlib import Path

import vendor_files
from commands import (
    CORE,
    MICROBIT,
    build_overlay,
    import_microbit,
    run,
    run_microbit,
    workspace,
)
from vendor_files import WORK

SVD2RUST = "0.37.1"
MANIFEST = """\
[package]
name = "{name}"
edition = "2021"

[lib]
path = "lib.rs"

[dependencies]
cortex-m = "0.7"
cortex-m-rt = {{ version = "0.7", optional = true }}
critical-section = {{ version = "1", optional = true }}
vcell = "0.1"

[features]
rt = ["cortex-m-rt/device"]
timer0 = []
uart0 = []
"""


def cpu_seconds(action: Callable[[], object]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    action()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def svd2rust(svd: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "Cargo.toml").write_text(MANIFEST.format(name=folder.name))
    run(WORK / "tools/bin/svd2rust", "--reexport-interrupt", "-i", svd, folder=folder)


def check(folder: Path, *flags: str, is_cold: bool = False) -> None:
    target = WORK / "target" / folder.name
    if is_cold:
        shutil.rmtree(target, ignore_errors=True)
    next(folder.rglob("lib.rs")).touch()
    run("cargo", "check", *flags, folder=folder, target=target)


def times(overlay: Path, svd: Path, five: str, runs: int) -> None:
    ours, theirs = (workspace(WORK / "timing" / name) / name for name in ("ours", "theirs"))
    few = partial(check, ours, "--no-default-features", "--features", five)
    steps: dict[str, list[Callable[[], object]]] = {
        "import": [
            partial(run, overlay, "import", svd, "--crate", ours, "--core-path", CORE),
            partial(svd2rust, svd, theirs),
        ],
        "`cargo check`, dependencies too": [partial(check, folder, is_cold=True) for folder in (ours, theirs)],
        "`cargo check`": [partial(check, ours), partial(check, theirs)],
        "`cargo check`, five peripherals on": [few, partial(check, theirs)],
    }
    print(f"| {svd.stem} | `overlay import` | svd2rust {SVD2RUST} |\n|---|---|---|")
    for label, pair in steps.items():
        # The two take turns, so that a change in the machine's load falls on both.
        seconds = [[cpu_seconds(step) for step in pair] for _ in range(runs)]
        print(f"| {label} |", *(f"{statistics.median(own):.2f} s |" for own in zip(*seconds, strict=True)), flush=True)


def flash(overlay: Path) -> None:
    import_microbit(overlay)
    twin = WORK / "timing" / "twin"
    shutil.rmtree(twin, ignore_errors=True)
    shutil.copytree(MICROBIT, twin, ignore=shutil.ignore_patterns("nrf51", "target"))
    shutil.copy(Path(__file__).with_name("microbit_twin.rs"), twin / "src/lib.rs")
    svd2rust(vendor_files.find("nrf51"), twin / "nrf51")
    print(f"| Bytes of flash | `overlay import` | svd2rust {SVD2RUST} |\n|---|---|---|")
    for images in zip(run_microbit(MICROBIT, "--locked"), run_microbit(twin), strict=True):
        rows = run("arm-none-eabi-size", *images).splitlines()[1:]
        print(f"| `{images[0].name}` |", *(f"{sum(map(int, row.split()[:2]))} |" for row in rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", default="STM32F40x")
    parser.add_argument("--five", default="rcc,gpioa,usart2,tim2,spi1", help="the features of five of its peripherals")
    parser.add_argument("--runs", type=int, default=5, help="with 0, only flash is measured")
    arguments = parser.parse_args()
    vendor_files.fetch()
    overlay = build_overlay("release")
    run("cargo", "install", f"svd2rust@{SVD2RUST}", "--root", WORK / "tools")
    if arguments.runs:
        times(overlay, vendor_files.find(arguments.file), arguments.five, arguments.runs)
    flash(overlay)


if __name__ == "__main__":
    main()
