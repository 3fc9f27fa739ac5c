"""Runs the divan benchmarks, draws their chart, and counts their instructions."""

import math
import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from common import ROOT, run, table

WORKLOADS = {"read": "Read", "write": "Write", "walk": "Walk", "symbols": "Symbols", "one_field": "One field"}
NANOSECONDS = {"ns": 1, "µs": 1e3, "ms": 1e6, "s": 1e9}
ITEMS = 1024
# A shared machine is slow for seconds at a time, so each contender gets many short turns.
ROUNDS = 60

Times = dict[str, dict[str, float]]


def measure(rounds: int, *arguments: str) -> Times:
    """The fastest sample of each contender in each workload, in nanoseconds."""
    times: Times = {workload: {} for workload in WORKLOADS}
    command = ["cargo", "bench", "--bench", "throughput", *arguments, "--sample-count", "5000", "--max-time", "0.02"]
    for _ in range(rounds):
        workload = ""
        for line in run(command, ROOT / "benches").splitlines():
            if group := re.match(r"[├╰]─ (\w+)", line):
                workload = group[1]
            elif entry := re.match(r".  [├╰]─ (.+?) +([\d.]+) (\S+) +│", line):
                time = float(entry[2]) * NANOSECONDS[entry[3]]
                times[workload][entry[1]] = min(time, times[workload].get(entry[1], math.inf))
    return times


@cache
def optimised() -> Times:
    """The times of all the contenders, once they are seen to agree."""
    run(["cargo", "test", "--lib"], ROOT / "benches")
    return measure(ROUNDS, "--")


@cache
def unoptimised() -> Times:
    return measure(5, "--profile", "dev", "--", "overlay$|by hand")


def count_instructions() -> Times:
    """The instructions of one call of each contender, from the file that callgrind writes after it."""
    counts: Times = {workload: {} for workload in WORKLOADS}
    with TemporaryDirectory() as folder:
        runner = ["valgrind", "--tool=callgrind", "--toggle-collect=measured", "--dump-after=measured", f"--callgrind-out-file={folder}/call"]
        command = ["cargo", "bench", "--bench", "instructions", "--config", f"target.'cfg(all())'.runner = {runner}"]
        for number, line in enumerate(run(command, ROOT / "benches").splitlines(), start=1):
            workload, name = line.split("\t")
            (total,) = re.findall(r"^totals: (\d+)", Path(folder, f"call.{number}").read_text(), re.MULTILINE)
            counts[workload][name] = int(total)
    return counts


def ratio(times: dict[str, float], name: str) -> str:
    if name not in times:
        return ""
    value = times[name] / min(times.values())
    return f"{value:.2f}" if value < 10 else f"{value:.0f}"


def chart(times: Times) -> str:
    """Bars of time relative to the fastest, in colours that show on light and dark pages."""
    parts, top, limit = [], 8, 2.5
    for workload in ["read", "write", "walk"]:
        parts.append(f'<text x="0" y="{top + 12}" font-weight="bold">{WORKLOADS[workload]}</text>')
        top += 20
        for name, time in sorted(times[workload].items(), key=lambda entry: entry[1]):
            relative = time / min(times[workload].values())
            width, colour = min(relative, limit) * 160, "#e8710a" if name.startswith("overlay") else "#8b949e"
            parts.append(f'<text x="120" y="{top + 11}" text-anchor="end">{name}</text>')
            parts.append(f'<rect x="128" y="{top}" width="{width:.0f}" height="13" fill="{colour}"/>')
            parts.append(f'<text x="{134 + width:.0f}" y="{top + 11}">{"… " * (relative > limit)}{ratio(times[workload], name)}×</text>')
            top += 17
        top += 10
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="610" height="{top}" font-family="sans-serif" font-size="12" fill="#768390">'
    return "\n".join([head, *parts, "</svg>\n"])


def report() -> str:
    times = optimised()
    (ROOT / "docs/images/throughput.svg").write_text(chart(times), encoding="utf-8")
    names = sorted({name for contenders in times.values() for name in contenders}, key=lambda name: (not name.startswith("overlay"), name != "by hand", name))
    rows = [[name, *(ratio(contenders, name) for contenders in times.values())] for name in names]
    rows.append(["*the fastest, in µs*", *(f"{min(contenders.values()) / 1000:.2f}" for contenders in times.values())])

    counts = count_instructions().values()
    counted = [[name, *(f"{contenders[name] / ITEMS:.1f}" if name in contenders else "" for contenders in counts)] for name in names]

    slow = [[name, *(f"{contenders[name] / ITEMS:.0f}" for contenders in unoptimised().values())] for name in ["overlay", "by hand"]]
    tables = {"": rows, "Instructions an item": counted, "Unoptimised, ns an item": slow}
    return "\n\n".join(table([title, *WORKLOADS.values()], body) for title, body in tables.items())
