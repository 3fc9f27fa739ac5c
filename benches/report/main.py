"""Prints the tables of docs/performance.md."""

import sys
from collections.abc import Callable

import build_time
import compiler_work
import ratios
import size
import throughput

PARTS: dict[str, Callable[[], str]] = {
    "instructions": size.instructions,
    "throughput": throughput.report,
    "flash": size.flash,
    "build": build_time.report,
    "compiler": compiler_work.report,
    "ratios": ratios.report,
}


def main() -> None:
    names = sys.argv[1:] or list(PARTS)
    if unknown := [name for name in names if name not in PARTS]:
        raise SystemExit(f"unknown part {unknown[0]}; the parts are {', '.join(PARTS)}")
    for name in names:
        print(f"## {name}\n\n{PARTS[name]()}\n", flush=True)


if __name__ == "__main__":
    main()
