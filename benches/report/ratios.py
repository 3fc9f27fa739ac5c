"""Sets the main figures of the other parts beside their peers from the same run."""

from collections.abc import Iterator
from typing import NamedTuple

import build_time
import compiler_work
import size
import throughput
from common import table


class Pair(NamedTuple):
    measure: str
    ours: float
    peer: float


def builds() -> Iterator[Pair]:
    for command in compiler_work.COMMANDS:
        ours, peer = (compiler_work.per_word(command, source) for source in [compiler_work.ours, compiler_work.bitbybit])
        yield Pair(f"A word in `cargo {command}`, against bitbybit (million instructions)", ours, peer)
    costs = build_time.costs()
    yield Pair("200 records, against deku (s)", costs["200 records"].seconds, costs["200 records, deku"].seconds)
    many, few = costs["2,000 words"], costs["200 words"]
    yield Pair("2,000 words, against 200 (s)", many.seconds, few.seconds)
    yield Pair("2,000 words, against 200 (peak MB)", many.megabytes, few.megabytes)
    clean, zerocopy = costs["Clean build of 1 record"], costs["Clean build of 1 record, zerocopy"]
    yield Pair("A clean build of 1 record, against zerocopy (s)", clean.seconds, zerocopy.seconds)


def programs() -> Iterator[Pair]:
    firmware, twin = size.flash_sizes()["unoptimised"]
    yield Pair("Unoptimised flash, against by hand (bytes)", firmware, twin)
    for workload in ["read", "write", "walk"]:
        times = an_item(throughput.unoptimised()[workload])
        yield Pair(f"Unoptimised {workload}, against by hand (ns an item)", times["overlay"], times["by hand"])
    times = an_item(throughput.optimised()["walk"])
    fastest = min((name for name in times if not name.startswith("overlay")), key=lambda name: times[name])
    for measure, name in [("The walk", "overlay"), ("The walk through a `List`", "overlay, List")]:
        yield Pair(f"{measure}, against the fastest other: {fastest} (ns an item)", times[name], times[fastest])


def an_item(times: dict[str, float]) -> dict[str, float]:
    return {name: time / throughput.ITEMS for name, time in times.items()}


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}"


def report() -> str:
    rows = [[pair.measure, figure(pair.ours), figure(pair.peer), f"{pair.ours / pair.peer:.2f}"] for pair in [*builds(), *programs()]]
    return table(["Measure", "Ours", "Peer", "Ratio"], rows)
