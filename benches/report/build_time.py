"""Times `cargo check` of generated descriptions, and a clean build, beside other libraries."""

import shutil
from functools import cache
from itertools import accumulate
from pathlib import Path

from common import ROOT, SCRATCH, Cost, cost, run, table

WIDTHS = [1, 3, 4, 5, 2, 8, 6, 3]
OURS = f"layout-core.path = '{ROOT / 'layout-core'}'"


def derived(rules: str, count: int, widths: list[int]) -> str:
    fields = "".join(f"#[overlay(bits = {width})] pub f{index}: u8," for index, width in enumerate(widths))
    return "".join(f"#[derive(layout_core::Overlay)] #[overlay({rules})] pub struct T{index} {{ {fields} }}\n" for index in range(count))


def with_bitbybit(count: int) -> str:
    ranges = enumerate(zip(accumulate(WIDTHS, initial=0), WIDTHS, strict=False))
    fields = "".join(
        f"#[bit({start}, rw)] f{index}: bool," if width == 1 else f"#[bits({start}..={start + width - 1}, rw)] f{index}: u{width},"
        for index, (start, width) in ranges
    )
    return "use arbitrary_int::*;\n" + "".join(f"#[bitbybit::bitfield(u32, default = 0)] pub struct T{index} {{ {fields} }}\n" for index in range(count))


def with_bitfield_struct(count: int) -> str:
    fields = "".join(f"#[bits({width})] pub f{index}: u8," for index, width in enumerate(WIDTHS))
    return "".join(f"#[bitfield_struct::bitfield(u32)] pub struct T{index} {{ {fields} }}\n" for index in range(count))


def with_deku(count: int) -> str:
    fields = "".join(f"#[deku(bits = {width})] pub f{index}: u8," for index, width in enumerate(WIDTHS))
    head = '#[derive(DekuRead, DekuWrite)] #[deku(endian = "big")]'
    return "use deku::prelude::*;\n" + "".join(f"{head} pub struct T{index} {{ {fields} }}\n" for index in range(count))


def package(name: str, dependencies: str, source: str) -> Path:
    folder = SCRATCH / name
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "Cargo.toml").write_text(f"[package]\nname = 'user'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[dependencies]\n{dependencies}\n[workspace]\n")
    (folder / "lib.rs").write_text(source)
    shutil.copy(ROOT / "benches/Cargo.lock", folder)
    return folder


def check(source: str, rounds: int) -> Cost:
    """The least time of several checks of one crate whose dependencies are built, and its memory."""
    peers = "\n".join(f"{name} = '*'" for name in ["arbitrary-int", "bitbybit", "bitfield-struct", "deku"])
    folder = package("check", f"{OURS}\n{peers}", "")
    run(["cargo", "check"], folder, CARGO_INCREMENTAL="0")
    costs = []
    for _ in range(rounds):
        (folder / "lib.rs").write_text(source)
        costs.append(cost(["cargo", "check", "--quiet"], folder, CARGO_INCREMENTAL="0"))
    return min(costs)


def clean_build(dependency: str, source: str, rounds: int) -> Cost:
    """The least time of several builds of one crate with all its dependencies, and its memory."""
    folder = package("clean", dependency, source)
    run(["cargo", "fetch"], folder)
    costs = []
    for _ in range(rounds):
        shutil.rmtree(folder / "target", ignore_errors=True)
        costs.append(cost(["cargo", "build", "--quiet"], folder))
    return min(costs)


@cache
def costs() -> dict[str, Cost]:
    zerocopy = "use zerocopy::*; #[derive(FromBytes, IntoBytes, KnownLayout, Immutable, Unaligned)] #[repr(C)] pub struct T { pub a: [u8; 4] }"
    return {
        "200 words": check(derived("word = u32", 200, WIDTHS), 3),
        "200 words, bitbybit": check(with_bitbybit(200), 3),
        "200 words, bitfield-struct": check(with_bitfield_struct(200), 3),
        "200 records": check(derived("endian = big", 200, WIDTHS), 3),
        "200 records, deku": check(with_deku(200), 3),
        "2,000 words": check(derived("word = u32", 2000, WIDTHS), 1),
        "1 record of 250 fields": check(derived("endian = big", 1, [4] * 250), 3),
        "1 record of 1,000 fields": check(derived("endian = big", 1, [4] * 1000), 3),
        "Clean build of 1 record": clean_build(OURS, derived("endian = big", 1, WIDTHS), 3),
        "Clean build of 1 record, zerocopy": clean_build("zerocopy = { version = '0.8', features = ['derive'] }", zerocopy, 3),
    }


def report() -> str:
    return table(["", "Seconds", "Peak MB"], [[name, f"{each.seconds:.1f}", f"{each.megabytes:.0f}"] for name, each in costs().items()])
