"""Counts the instructions that rustc takes for each further word, under cachegrind, beside bitbybit."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

from build_time import OURS, WIDTHS, derived, package, with_bitbybit
from common import run, table

COMMANDS = ["check", "build"]
# The difference between two crates of these sizes leaves out what any crate costs.
FEW, MANY = 10, 40

# Cargo runs this in place of rustc for the crate itself, and for its own questions about the compiler.
WRAPPER = """#!/bin/sh
case "$*" in *"--crate-name user "*) exec valgrind --quiet --tool=cachegrind --cache-sim=no --cachegrind-out-file=counts "$@" ;; esac
exec "$@"
"""


def callers(suffix: str, count: int) -> str:
    """A public function for each word that calls every getter and `with_`."""
    calls = "".join(f".with_f{index}(from.f{index}())" for index in range(len(WIDTHS)))
    types = (f"T{index}{suffix}" for index in range(count))
    return "".join(f"pub fn copy{index}(from: {ty}, to: {ty}) -> {ty} {{ to{calls} }}\n" for index, ty in enumerate(types))


def ours(count: int) -> str:
    return derived("word = u32", count, WIDTHS) + callers("Bits", count)


def bitbybit(count: int) -> str:
    return with_bitbybit(count) + callers("", count)


def instructions(command: str, source: str) -> int:
    """What rustc executes for one crate, with its macros but without its dependencies' builds."""
    folder = package("compiler", f"{OURS}\narbitrary-int = '*'\nbitbybit = '*'", source)
    wrapper, counts = folder / "counted", folder / "counts"
    wrapper.write_text(WRAPPER)
    wrapper.chmod(0o755)
    counts.unlink(missing_ok=True)
    # Valgrind would count rustup's proxy, and not the compiler that it starts.
    rustc = Path(run(["rustc", "--print", "sysroot"], folder).strip(), "bin", "rustc")
    run(["cargo", command], folder, CARGO_INCREMENTAL="0", RUSTC=str(rustc), RUSTC_WORKSPACE_WRAPPER=str(wrapper))
    (total,) = re.findall(r"^summary: (\d+)", counts.read_text(errors="replace"), re.MULTILINE)
    return int(total)


@cache
def per_word(command: str, source: Callable[[int], str]) -> float:
    """Millions of instructions for each further word."""
    return (instructions(command, source(MANY)) - instructions(command, source(FEW))) / (MANY - FEW) / 1e6


def report() -> str:
    rows = [[name, *(f"{per_word(command, source):.0f}" for command in COMMANDS)] for name, source in [("overlay", ours), ("bitbybit", bitbybit)]]
    return table(["Million instructions a word", *(f"`cargo {command}`" for command in COMMANDS)], rows)
