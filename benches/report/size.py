"""Instruction counts of accessors, and the size of the firmware example."""

import re

from common import ROOT, SCRATCH, run, table

TARGET = "thumbv7m-none-eabi"


def instructions() -> str:
    output = run(["cargo", "test", "--test", "codegen", "--", "--ignored", "--nocapture"], ROOT)
    found = re.findall(r"([\w-]+) at opt-level (\w): (\d+) pairs, (\d+) instructions against (\d+)", output)
    return table(["Target", "opt-level", "Pairs", "Derived", "By hand"], sorted(list(row) for row in found))


def flash() -> str:
    rows = []
    for name, profile, level in [("s", "release", "s"), ("z", "release", "z"), ("unoptimised", "dev", "0")]:
        folder = SCRATCH / f"firmware-{level}"
        settings = {"CARGO_TARGET_DIR": str(folder), f"CARGO_PROFILE_{profile.upper()}_OPT_LEVEL": level}
        run([str(ROOT / "scripts/cross-cargo"), TARGET, "build", "--profile", profile], ROOT / "examples/firmware", **settings)
        row = [name]
        for program in ["firmware", "by-hand"]:
            sections = run(["llvm-size-19", "-A", f"{TARGET}/{'debug' if profile == 'dev' else profile}/{program}"], folder)
            row.append(str(sum(map(int, re.findall(r"^\.(?:text|rodata|data) +(\d+)", sections, re.MULTILINE)))))
        rows.append(row)
    return table(["opt-level", "Derived", "By hand"], rows)
