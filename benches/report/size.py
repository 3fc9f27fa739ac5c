"""Instruction counts of accessors, and the size of the firmware example."""

import re
from functools import cache

from common import ROOT, SCRATCH, run, table

TARGET = "thumbv7m-none-eabi"


def instructions() -> str:
    output = run(["cargo", "test", "--test", "codegen", "--", "--ignored", "--nocapture"], ROOT)
    found = re.findall(r"([\w-]+) at opt-level (\w): (\d+) pairs, (\d+) instructions against (\d+)", output)
    return table(["Target", "opt-level", "Pairs", "Derived", "By hand"], sorted(list(row) for row in found))


@cache
def flash_sizes() -> dict[str, list[int]]:
    """The bytes of the firmware and of its twin by hand, for each opt-level."""
    sizes: dict[str, list[int]] = {}
    for name, profile, level in [("s", "release", "s"), ("z", "release", "z"), ("unoptimised", "dev", "0")]:
        folder = SCRATCH / f"firmware-{level}"
        settings = {"CARGO_TARGET_DIR": str(folder), f"CARGO_PROFILE_{profile.upper()}_OPT_LEVEL": level}
        run([str(ROOT / "scripts/cross-cargo"), TARGET, "build", "--profile", profile], ROOT / "examples/firmware", **settings)
        sizes[name] = []
        for program in ["firmware", "by-hand"]:
            sections = run(["llvm-size-19", "-A", f"{TARGET}/{'debug' if profile == 'dev' else profile}/{program}"], folder)
            sizes[name].append(sum(map(int, re.findall(r"^\.(?:text|rodata|data) +(\d+)", sections, re.MULTILINE))))
    return sizes


def flash() -> str:
    return table(["opt-level", "Derived", "By hand"], [[name, *map(str, pair)] for name, pair in flash_sizes().items()])
