"""Runs the divan benchmarks, draws their chart, and counts their instructions."""

import math
import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from common import ROOT, run, table

ACCESSORS = {"read": "Read", "write": "Write", "walk": "Walk", "symbols": "Symbols", "one_field": "One field"}
FORMATS = {"dns": "DNS", "tls": "TLS", "wasm": "Wasm", "udp": "Build UDP", "checksum": "Checksum"}
WORKLOADS = ACCESSORS | FORMATS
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
    return measure(5, "--profile", "dev", "--", f"({'|'.join(ACCESSORS)})::(overlay$|by hand)")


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


def comparison(workloads: dict[str, str], counts: Times) -> list[str]:
    """The tables of times and of instructions."""
    times = [optimised()[workload] for workload in workloads]
    names = sorted({name for contenders in times for name in contenders}, key=lambda name: (not name.startswith("overlay"), name != "by hand", name))
    rows = [[name, *(ratio(contenders, name) for contenders in times)] for name in names]
    rows.append(["*the fastest, in µs*", *(f"{min(contenders.values()) / 1000:.2f}" for contenders in times)])
    counted = [[name, *(f"{counts[workload][name] / ITEMS:.1f}" if name in counts[workload] else "" for workload in workloads)] for name in names]
    return [table(["", *workloads.values()], rows), table(["Instructions an item", *workloads.values()], counted)]


def report() -> str:
    (ROOT / "docs/images/throughput.svg").write_text(chart(optimised()), encoding="utf-8")
    counts = count_instructions()
    slow = [[name, *(f"{unoptimised()[workload][name] / ITEMS:.0f}" for workload in ACCESSORS)] for name in ["overlay", "by hand"]]
    return "\n\n".join([*comparison(ACCESSORS, counts), table(["Unoptimised, ns an item", *ACCESSORS.values()], slow), *comparison(FORMATS, counts)])
