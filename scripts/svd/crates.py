#!/usr/bin/env python3
"""Checks the crates that `overlay import --crate` writes.

It runs examples/microbit in QEMU, mends an STM32's flags with svdtools, and builds the crate of each file that is named.
"""

import argparse
import shutil
import sys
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
from vendor_files import ROOT, WORK

HERE = Path(__file__).parent


def check_microbit(overlay: Path) -> None:
    import_microbit(overlay)
    run("cargo", "fmt", "--check", "--package", "microbit", "--package", "nrf51", folder=MICROBIT)
    run_microbit(MICROBIT, "--locked")
    print("nrf51: both programs take the peripherals, print, and handle the timer's interrupt", flush=True)


def check_patch(overlay: Path) -> None:
    folder = workspace(WORK / "patched") / "stm32f40x"
    svd = Path(shutil.copy(vendor_files.find("STM32F40x"), WORK))
    run(Path(sys.executable).with_name("svd"), "patch", shutil.copy(HERE / "stm32f40x.yaml", WORK))
    run(overlay, "import", svd.with_suffix(".svd.patched"), "--crate", folder, "--core-path", CORE, "-p", "TIM[23]")
    (folder / "tests").mkdir()
    shutil.copy(HERE / "patched_timer.rs", folder / "tests")
    if "1 passed" not in run("cargo", "test", "--test", "patched_timer", folder=folder):
        raise SystemExit("the test of the patched timer did not run")
    report = run(overlay, "diff", svd, svd.with_suffix(".svd.patched"), "--type", "TIM2", status=1)
    if "sr.uif: access was rw, now w0c" not in report:
        raise SystemExit(f"`diff` does not show the patch:\n{report}")
    print("STM32F40x: after `svd patch`, `acknowledge` writes 0 to its flag and 1 to the others", flush=True)


def check_builds(overlay: Path, svd: Path, is_thorough: bool) -> None:
    folder = workspace(WORK / "crates") / svd.stem.lower()
    mirrors = ["--mirrors", "set=0x2000,clear=0x3000,toggle=0x1000", "--mirrors", "SIO:none"] * (svd.stem == "RP2040")
    run(overlay, "import", svd, "--crate", folder, "--core-path", CORE, *mirrors)
    run("cargo", "fmt", "--check", folder=folder)
    features = [line.split(" = ")[0] for line in (folder / "Cargo.toml").read_text().split("\n]\n")[1].splitlines()]
    choices = [
        ["--no-default-features", f"--features={one}"] for one in ["", *(features if is_thorough else features[-1:])]
    ]
    for choice in [["--all-features"], *choices]:
        run("cargo", "clippy", *choice, "--", "-D", "warnings", "-D", "missing_docs", folder=folder)
    print(f"{svd.stem}: formatted, and free of warnings with {len(choices) + 1} choices of features", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="SVD files, whose crates are only built")
    arguments = parser.parse_args()
    overlay = build_overlay("dev")
    for svd in arguments.files:
        check_builds(overlay, svd.resolve(), is_thorough=False)
    if not arguments.files:
        vendor_files.fetch()
        check_microbit(overlay)
        check_patch(overlay)
        for name in ("device", "messy", "clashes"):
            check_builds(overlay, ROOT / "layout-tools/tests/data" / f"{name}.svd", is_thorough=name == "device")


if __name__ == "__main__":
    main()
