"""The registers of an SVD file as the cmsis-svd package reads them."""

import copy
import importlib
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from vendor_files import DEPENDENCIES, PACKAGE


@dataclass(frozen=True)
class Field:
    name: str
    offset: int
    width: int


@dataclass
class Register:
    peripheral: str
    name: str
    address: int
    bits: int
    reset: int
    fields: list[Field]
    # Where the file defines it, as the importer's warnings spell that.
    part: str = ""


def text(node: Element, tag: str) -> str:
    return (node.findtext(tag) or "").strip()


def number(node: Element, tag: str) -> int:
    digits = text(node, tag).lower()
    return int(digits, 16) if digits.startswith("0x") else int(digits or "0")


def put(node: Element, tag: str, value: str) -> None:
    child = node.find(tag)
    (ElementTree.SubElement(node, tag) if child is None else child).text = value


def inherit(node: Element, source: Element, tags: tuple[str, ...]) -> None:
    for tag in tags:
        if node.find(tag) is None and (child := source.find(tag)) is not None:
            node.append(copy.deepcopy(child))


def indices(cluster: Element) -> list[str]:
    listed = text(cluster, "dimIndex")
    if "-" in listed:
        first, last = listed.split("-")
        return [str(index) for index in range(int(first), int(last) + 1)]
    return listed.split(",") if listed else [str(index) for index in range(number(cluster, "dim") or 1)]


def flattened(parent: Element, part: str) -> list[Element]:
    """The registers under `parent`. The package skips clusters and a register's `derivedFrom`, so both are spelt out."""
    registers = parent.findall("register")
    for register in registers:
        for base in registers:
            if text(base, "name") == register.get("derivedFrom"):
                inherit(register, base, ("size", "resetValue", "fields"))
        # The package hands this back for every element of an array, and nothing here needs its real text.
        put(register, "description", f"{part}.{text(register, 'name')}")
    for cluster in parent.findall("cluster"):
        name = text(cluster, "name")
        for position, index in enumerate(indices(cluster)):
            for register in flattened(copy.deepcopy(cluster), f"{part}.{name}"):
                offset = number(cluster, "addressOffset") + position * number(cluster, "dimIncrement")
                put(register, "addressOffset", str(offset + number(register, "addressOffset")))
                put(register, "name", f"{name.replace('%s', index)}.{text(register, 'name')}")
                inherit(register, cluster, ("size", "resetValue"))
                registers.append(register)
    return registers


def first(*values: int | None) -> int:
    return next((value for value in values if value is not None), 0)


def registers_of(peripheral: Any) -> list[Any]:
    """Asked of a derived peripheral, the package lists each array twice."""
    return list({(id(one.fields), one.name, one.address_offset): one for one in peripheral.registers}.values())


def read(path: Path) -> list[Register]:
    sys.path[:0] = [str(folder) for folder in (PACKAGE, DEPENDENCIES) if str(folder) not in sys.path]
    parser: Any = importlib.import_module("cmsis_svd.parser")
    tree = ElementTree.parse(path)
    for node in tree.iter("peripheral"):
        if (registers := node.find("registers")) is not None:
            registers[:] = flattened(registers, text(node, "name"))
    # Despite its name, this argument keeps the reserved fields.
    device = parser.SVDParser(tree, remove_reserved=True).get_device()
    return [
        Register(
            peripheral.name,
            register.name,
            # Some offsets are negative numbers in 32 bits.
            (peripheral.base_address + register.address_offset) % 2**32,
            first(register.size, peripheral.size, device.width),
            first(register.reset_value, peripheral.reset_value),
            [Field(field.name, field.bit_offset, field.bit_width) for field in register.fields],
            register.description,
        )
        for peripheral in device.peripherals
        for register in registers_of(peripheral)
    ]
