"""Fetches vendors' SVD files, and the Python package that they come in, into target/svd."""

import subprocess
import sys
import tarfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target" / "svd"
PACKAGE = WORK / "cmsis-svd-0.4"
DATA = PACKAGE / "cmsis_svd" / "data"
DEPENDENCIES = WORK / "python"

WHOLE_VENDORS = ("STMicro", "Nordic")
SAMPLES = {
    "Atmel": ("AT91SAM9G10", "ATSAM3N1A", "ATSAM4S8C", "ATSAMD21E15A", "ATSAMR21E18A"),
    "Freescale": ("MK02F12810", "MK20D10", "MKE02Z2", "MKL15Z4", "MKV31F51212"),
    "NXP": ("LPC11Uxx_v7", "LPC15xx_v0.7", "LPC176x5x_v0.2", "LPC43xx_svd_v5", "LPC800_v0.3"),
    "SiliconLabs": ("SIM3C1x4_SVD", "SIM3C1x7_SVD", "SIM3L1x4_SVD", "SIM3L1x8_SVD", "SIM3U1x7_SVD"),
}


def pip(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=True)


def fetch() -> None:
    """Does nothing where an earlier call has finished."""
    finished = WORK / "fetched"
    if finished.exists():
        return
    pip("download", "--no-deps", "--no-binary", "cmsis-svd", "--dest", WORK, "cmsis-svd==0.4")
    # The package imports pkg_resources, which later releases of setuptools lack.
    pip("install", "--upgrade", "--target", DEPENDENCIES, "six", "setuptools<80")
    with tarfile.open(WORK / "cmsis-svd-0.4.tar.gz") as archive:
        archive.extractall(WORK, filter="data")
    finished.touch()


def selection() -> list[Path]:
    whole = [path for vendor in WHOLE_VENDORS for path in sorted((DATA / vendor).glob("*.svd"))]
    return whole + [DATA / vendor / f"{name}.svd" for vendor, names in SAMPLES.items() for name in names]


def find(name: str) -> Path:
    """The file that is called so, with or without `.svd`."""
    for path in DATA.glob("*/*.svd"):
        if name in (path.name, path.stem):
            return path
    sys.exit(f"error: there is no {name} in {DATA}")
