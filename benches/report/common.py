"""What the parts of the report share."""

import os
import resource
import subprocess
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
SCRATCH = ROOT / "target" / "report"


class Cost(NamedTuple):
    """Processor time, and peak memory."""

    seconds: float
    megabytes: float


def run(command: list[str], folder: Path, **environment: str) -> str:
    """Runs a command and returns its output, or stops with its messages."""
    done = subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(command)} failed in {folder}:\n{done.stdout}{done.stderr}")
    return done.stdout


def cost(command: list[str], folder: Path, **environment: str) -> Cost:
    """Runs a command, and returns what it took."""
    with subprocess.Popen(command, cwd=folder, env=os.environ | environment) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed in {folder}")
    return Cost(seconds(usage), usage.ru_maxrss / 1024)


def seconds(usage: resource.struct_rusage) -> float:
    return usage.ru_utime + usage.ru_stime


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)
