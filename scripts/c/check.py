#!/usr/bin/env python3
"""Imports Linux's headers, compiles the Rust on its own assertions, and diffs it against each header.

A header passes if its import is as rustfmt leaves it, compiles without a warning, and has layouts in
which `overlay diff --exact` finds no difference from the header's.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
CRATE = TARGET / "c-headers"
OVERLAY = TARGET / "debug" / "overlay"
HEADERS = Path("/usr/include/linux")
# Between them: anonymous members, bitfields, holes, packing, byte orders, pointers and flexible arrays.
SAMPLE = "bpf btrfs_tree cdrom cxl_mem elf fiemap if in io_uring ip ipv6 perf_event tcp virtio_net"
# Each program holds about this many types, which bounds the compiler's memory.
BATCH = 300
ITEM = re.compile(r"^pub (struct|union|enum) (\w+)", re.MULTILINE)
MANIFEST = f"""\
[workspace]

[package]
name = "c-headers"
edition = "2024"

[dependencies]
layout-core = {{ path = {json.dumps(str(ROOT / "layout-core"))} }}
layout-tools = {{ path = {json.dumps(str(ROOT / "layout-tools"))}, default-features = false }}

[profile.dev.package.c-headers]
debug = false
incremental = false
"""


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, "CARGO_TARGET_DIR": str(TARGET), "CC": "gcc"}
    return subprocess.run(command, cwd=CRATE, env=environment, capture_output=True, text=True, check=False)


def module(header: Path) -> str:
    return "h_" + re.sub(r"[\W_]+", "_", header.stem.lower())


def source(header: Path) -> Path:
    return CRATE / "imported" / f"{module(header)}.rs"


def lock(header: Path) -> Path:
    return source(header).with_suffix(".lock")


def items(header: Path) -> list[tuple[str, str]]:
    return ITEM.findall(source(header).read_text())


def batches(headers: list[Path]) -> list[list[Path]]:
    made: list[list[Path]] = []
    room = 0
    for header in headers:
        if room <= 0:
            made.append([])
            room = BATCH
        made[-1].append(header)
        room -= len(items(header))
    return made


def build(headers: list[Path]) -> str | None:
    """Compiles these imports and writes their lock files. Returns what went wrong."""
    lines = ["#![deny(warnings)]"]
    lines += [f'#[path = "../../imported/{module(h)}.rs"] #[allow(dead_code)] mod {module(h)};' for h in headers]
    lines.append("fn main() {")
    for header in filter(items, headers):
        layouts = ", ".join(f"<{module(header)}::{name} as layout_core::Overlay>::LAYOUT" for _, name in items(header))
        model = f"layout_tools::Model::from_layouts(&[{layouts}]).unwrap()"
        lines.append(f'    std::fs::write("imported/{lock(header).name}", {model}.to_lock()).unwrap();')
    name = module(headers[0])
    (CRATE / "src" / "bin" / f"{name}.rs").write_text("\n".join([*lines, "}\n"]))
    ran = run("cargo", "run", "--quiet", "--bin", name)
    return ran.stderr[:6000] if ran.returncode else None


def differences(header: Path, counts: Counter[str]) -> str | None:
    if not items(header):
        counts["headers with no struct, union or named enum"] += 1
        return None if "defines no named" in run(OVERLAY, "show", header).stderr else "its types were not imported"
    ran = run(OVERLAY, "diff", "--exact", "--json", lock(header), header)
    if ran.returncode != 0:
        return run(OVERLAY, "diff", lock(header), header).stdout + ran.stderr
    counts["types compared"] += json.loads(ran.stdout)["compared"]
    counts["headers with no difference"] += 1
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these headers, such as perf_event")
    parser.add_argument("--sample", action="store_true", help="only the fixed sample")
    arguments = parser.parse_args()
    names = arguments.names + (SAMPLE.split() if arguments.sample else [])
    subprocess.run(["cargo", "build", "--quiet", "-p", "layout-tools"], cwd=ROOT, check=True)
    shutil.rmtree(CRATE, ignore_errors=True)
    for folder in ("imported", "src/bin"):
        (CRATE / folder).mkdir(parents=True)
    (CRATE / "Cargo.toml").write_text(MANIFEST)
    shutil.copy(ROOT / "Cargo.lock", CRATE)
    counts: Counter[str] = Counter()

    def passes(what: object, fault: str | None) -> bool:
        if fault is not None:
            counts["failures"] += 1
            print(f"FAILED {what}:\n{fault}", flush=True)
        return fault is None

    imported = []
    for header in [HEADERS / f"{name}.h" for name in names] or sorted(HEADERS.glob("*.h")):
        if not names and run("gcc", "-fsyntax-only", "-w", "-include", header, "-xc", os.devnull).returncode:
            counts["headers that do not compile alone"] += 1
            continue
        ran = run(OVERLAY, "import", header, "-o", source(header))
        if passes(header, ran.stderr if ran.returncode else None):
            imported.append(header)
            source(header).with_suffix(".txt").write_text(ran.stderr)
            counts["headers imported"] += 1
            counts["warnings"] += len(ran.stderr.splitlines())
            counts["fields placed by `at`"] += len(re.findall(r"\bat = |bits = \d+\.\.", source(header).read_text()))
            counts.update(f"{kind}s" for kind, _ in items(header))
    for batch in batches(imported):
        print(f"compiling {batch[0].name} to {batch[-1].name}", flush=True)
        ran = run("rustfmt", "--check", "--edition=2024", "--config-path", os.devnull, *map(source, batch))
        passes("rustfmt", (ran.stdout + ran.stderr)[:2000] if ran.returncode else None)
        if passes("the build", build(batch)):
            counts["headers compiled"] += len(batch)
            for header in batch:
                passes(header, differences(header, counts))
    for what, count in counts.items():
        print(f"{count:6} {what}")
    return 1 if counts["failures"] or not counts["types compared"] else 0


if __name__ == "__main__":
    sys.exit(main())
