"""Runs the programs that the checks and measurements of device crates share."""

import os
import shutil
import subprocess
from pathlib import Path

import vendor_files
from vendor_files import ROOT, WORK

CORE = ROOT / "layout-core"
MICROBIT = ROOT / "examples" / "microbit"
THUMB = "thumbv6m-none-eabi"
QEMU = (
    "qemu-system-arm -M microbit -display none -monitor none -serial stdio -semihosting-config enable=on,target=native"
)


def run(
    *command: str | Path,
    folder: Path = ROOT,
    target: Path = WORK / "target",
    timeout: int | None = None,
    status: int = 0,
) -> str:
    """What the command prints. `target` is where Cargo builds."""
    ran = subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, "CARGO_TARGET_DIR": str(target), "CARGO_INCREMENTAL": "0"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=timeout,
        check=False,
    )
    if ran.returncode != status:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{(ran.stdout + ran.stderr)[-6000:]}")
    return ran.stdout


def build_overlay(profile: str) -> Path:
    run("cargo", "build", "--package", "layout-tools", "--profile", profile, target=ROOT / "target")
    return ROOT / "target" / ("debug" if profile == "dev" else profile) / "overlay"


def import_microbit(overlay: Path) -> None:
    run(overlay, "import", vendor_files.find("nrf51"), "--crate", MICROBIT / "nrf51", "--core-path", CORE)


def workspace(folder: Path) -> Path:
    """An empty workspace, for a crate that would otherwise be taken for a part of this project's."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / "Cargo.toml").write_text('[workspace]\nmembers = ["*"]\nresolver = "3"\n')
    return folder


def run_microbit(folder: Path, *flags: str) -> list[Path]:
    """Builds the example's two programs, checks what each prints in QEMU, and returns them."""
    target = WORK / "target" / folder.name
    run(ROOT / "scripts/cross-cargo", THUMB, "build", "--release", *flags, folder=folder, target=target)
    images = [target / THUMB / "release" / name for name in ("ticks", "tasks")]
    for image in images:
        printed = run(*QEMU.split(), "-kernel", image, timeout=120)
        if printed != "taken once\ntick\ntick\ntick\n":
            raise SystemExit(f"{image} printed {printed!r}")
    return images
