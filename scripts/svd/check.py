#!/usr/bin/env python3
"""Imports vendors' SVD files, compiles the Rust, and compares it with the cmsis-svd package's reading.

Each register's address, width and reset value, and each field's bits, are taken from the compiled
layouts. They may differ from the package's only where a warning names the part and says what was done.
"""

import argparse
import os
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

import reference
import vendor_files
from reference import Field, Register
from vendor_files import ROOT, WORK

CRATE = WORK / "check"
MANIFEST = """\
[workspace]

[package]
name = "svd-check"
edition = "2024"

[dependencies]
layout-core = { path = "../../../layout-core" }

[profile.dev.package.svd-check]
debug = false
incremental = false
"""


class Failure(Exception):
    """A file that does not import or compile."""


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, "CARGO_TARGET_DIR": str(ROOT / "target")}
    ran = subprocess.run(command, cwd=CRATE, env=environment, capture_output=True, text=True, check=False)
    if ran.returncode != 0:
        raise Failure(f"{' '.join(map(str, command))} failed:\n{(ran.stderr + ran.stdout)[:4000]}")
    return ran


def write(path: Path, text: str) -> None:
    """Leaves a file that has the text untouched, so that a second run compiles only what changed."""
    if not path.exists() or path.read_text() != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def compiled(svd: Path, overlay: Path) -> tuple[list[Register], list[str]]:
    """The registers that the Rust has, and the importer's warnings."""
    name = re.sub(r"\W", "_", svd.stem.lower())
    source = CRATE / "src" / "bin" / name / "device.rs"
    source.parent.mkdir(parents=True, exist_ok=True)
    warnings = run(overlay, "import", svd, "--verbose", "-o", source).stderr
    write(source.with_name("warnings.txt"), warnings)
    run("rustfmt", "--check", "--edition", "2024", source)
    calls = [
        f'    list("{module}", device::{module}::BASE as u64, device::{module}::{block[1]}::LAYOUT);\n'
        for module, body in re.findall(r"^pub mod (\S+) \{$(.*?)^\}$", source.read_text(), re.MULTILINE | re.DOTALL)
        if (block := re.search(r"^    pub (?:struct|use .*? as) (\w+)", body, re.MULTILINE))
    ]
    main = (
        "//! Lists a device's registers.\n#![deny(warnings, missing_docs)]\n#![forbid(unsafe_code)]\n"
        '/// The device.\npub mod device;\n#[path = "../../../../../../scripts/svd/list_registers.rs"]\nmod listing;\n'
        f"use layout_core::Overlay;\nuse listing::list;\nfn main() {{\n{''.join(calls)}}}\n"
    )
    write(source.with_name("main.rs"), main)
    registers = []
    for line in run("cargo", "run", "--quiet", "--bin", name).stdout.splitlines():
        path, address, bits, reset, *rest = line.split()
        fields = [Field(label, int(offset), int(width)) for label, offset, width in (one.split(":") for one in rest)]
        module, path = path.split(".", 1)
        registers.append(Register(module, path, int(address), int(bits), int(reset), fields))
    return registers, warnings.splitlines()


def folded(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower().replace("r#", ""))


class Comparison:
    """Pairs the package's registers and fields with those of the Rust, by name."""

    def __init__(self, warnings: list[str]) -> None:
        self.warnings: dict[str, list[str]] = defaultdict(list)
        for warning in warnings:
            _, part, message = warning.split(": ", 2)
            self.warnings[part].append(message)
        self.counts: Counter[str] = Counter()
        self.problems: list[str] = []

    def names(self, name: str, part: str) -> set[str]:
        """The name, and any that a warning gives the part in its place."""
        said = " ".join(self.warnings.get(part, []))
        outer, index = name.rpartition(".")[0], "".join(re.findall(r"\[\d+\]$", name))
        return {folded(name)} | {folded(outer + new + index) for new in re.findall(r"imported as `(.+?)`", said)}

    def differs(self, part: str, excuse: str, problem: str) -> None:
        if any(excuse in message for message in self.warnings.get(part, [])):
            self.counts["differences warned of"] += 1
        else:
            self.problems.append(f"{part}: {problem}")

    def device(self, expected: list[Register], actual: list[Register]) -> None:
        places: dict[int, list[Register]] = defaultdict(list)
        for register in actual:
            places[register.address].append(register)
        for wanted in expected:
            modules, names = self.names(wanted.peripheral, wanted.peripheral), self.names(wanted.name, wanted.part)
            near = [one for one in places[wanted.address] if folded(one.peripheral) in modules]
            found = [one for one in near if folded(one.name) in names]
            # `C%sV` is the array `cv`, whose index comes last.
            stems = self.names(wanted.part.partition(".")[2].replace("%s", ""), wanted.part)
            found = found or [one for one in near if folded(re.sub(r"\[\d+\]", "", one.name)) in stems]
            # A register with the name of another has that of its `alternateGroup` after it.
            found = found or [one for one in near if folded(one.name).startswith(folded(wanted.name))]
            if found:
                best = max(found, key=lambda one: len(self.bits(one) & self.bits(wanted)))
                places[wanted.address].remove(best)
                self.register(wanted, best)
            else:
                self.differs(wanted.part, "left out", f"no such register at {wanted.address:#x}")
        self.problems += [f"only the Rust has {one.peripheral}.{one.name}" for left in places.values() for one in left]

    @staticmethod
    def bits(register: Register) -> set[tuple[str, int, int]]:
        return {(folded(field.name), field.offset, field.width) for field in register.fields}

    def register(self, wanted: Register, found: Register) -> None:
        self.counts["registers"] += 1
        if found.bits != wanted.bits:
            self.differs(wanted.part, f"imported as {found.bits} bits", f"{found.bits} bits, not {wanted.bits}")
        if found.reset != wanted.reset % 2**found.bits:
            self.problems.append(f"{wanted.part}: resets to {found.reset:#x}, not {wanted.reset:#x}")
        # A register that one field fills is a plain integer.
        left = list(found.fields) or [Field(one.name, 0, found.bits) for one in wanted.fields if one.offset == 0][:1]
        for field in wanted.fields:
            part = f"{wanted.part}.{field.name}"
            names = self.names(field.name, part)
            is_reserved = re.fullmatch(r"\d*reserved\d*", folded(field.name))
            there = [one for one in left if one.offset == field.offset]
            there = [one for one in there if folded(one.name) in names or (is_reserved and one.name[0] == "_")]
            if not there:
                self.differs(part, "left out", f"no such field at bit {field.offset}")
                continue
            self.counts["fields"] += 1
            match = min(there, key=lambda one: abs(one.width - field.width))
            left.remove(match)
            if match.width != min(field.width, found.bits - field.offset):
                self.problems.append(f"{part}: {match.width} bits, not {field.width}")
            elif match.width != field.width:
                self.differs(part, "cut to fit", f"{match.width} bits, not {field.width}")
        twins = {(f"{name}write", offset, width) for name, offset, width in self.bits(found)}
        extra = [one for one in left if (folded(one.name), one.offset, one.width) not in twins]
        self.problems += [f"{wanted.part}: only the Rust has {one.name}" for one in extra]


def summary(counts: Counter[str]) -> str:
    return ", ".join(f"{counts[what]} {what}" for what in ("registers", "fields", "warnings", "differences warned of"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="such as STM32F030 or nrf51 [default: the whole selection]")
    names: list[str] = parser.parse_args().files
    vendor_files.fetch()
    files = [vendor_files.find(name) for name in names] or vendor_files.selection()
    build = ["cargo", "build", "--quiet", "--package", "layout-tools", "--target-dir", str(ROOT / "target")]
    subprocess.run(build, cwd=ROOT, check=True)
    write(CRATE / "Cargo.toml", MANIFEST)
    write(CRATE / "rustfmt.toml", "")
    if not (CRATE / "Cargo.lock").exists():
        write(CRATE / "Cargo.lock", (ROOT / "Cargo.lock").read_text())

    total: Counter[str] = Counter()
    for svd in files:
        try:
            actual, warnings = compiled(svd, ROOT / "target" / "debug" / "overlay")
        except Failure as failure:
            print(f"FAILED {svd.stem}: {failure}", flush=True)
            continue
        comparison = Comparison(warnings)
        comparison.counts["warnings"] = len(warnings)
        comparison.device(reference.read(svd), actual)
        agrees = not comparison.problems and comparison.counts["fields"] > 0
        total += comparison.counts + Counter(files=int(agrees))
        print(f"{'ok' if agrees else 'FAILED'} {svd.stem}: {summary(comparison.counts)}")
        print("".join(f"    {problem}\n" for problem in comparison.problems[:20]), end="", flush=True)
    print(f"{total['files']} of {len(files)} files agree: {summary(total)}")
    return 0 if total["files"] == len(files) else 1


if __name__ == "__main__":
    sys.exit(main())
