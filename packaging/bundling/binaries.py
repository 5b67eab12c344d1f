"""Programs and shared libraries, of Linux and of Windows, and what each needs in order to load."""

import re
import subprocess
from collections.abc import Iterable
from functools import cache
from pathlib import Path


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def binaries_in(folder: Path) -> list[Path]:
    return list(filter(is_binary, files_in(folder)))


def is_binary(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4).startswith((b"\x7fELF", b"MZ\x90", b"MZx"))


def needs(binary: Path) -> set[str]:
    """The names of the libraries that it links to; for Windows, in lower case."""
    headers = _headers(binary)
    return set(re.findall(r"NEEDED +(\S+)", headers)) | set(re.findall(r"dll name: (\S+)", headers.lower()))


def link_name(binary: Path) -> str:
    """Its name as `needs` gives it."""
    return binary.name.lower() if binary.suffix.lower() == ".dll" else binary.name


def reachable(roots: Iterable[Path], libraries: Iterable[Path]) -> set[Path]:
    """The roots, and those of the libraries that they need, directly or not."""
    by_name: dict[str, list[Path]] = {}
    for library in libraries:
        by_name.setdefault(link_name(library), []).append(library)
    found, waiting = set(), list(roots)
    while waiting:
        if (binary := waiting.pop()) not in found:
            found.add(binary)
            waiting += [library for name in needs(binary) for library in by_name.get(name, ())]
    return found


def newest_glibc(binaries: Iterable[Path]) -> str:
    """The oldest glibc on which all of them load."""
    versions = {version for binary in binaries for version in re.findall(r"GLIBC_2\.(\d+)", _headers(binary))}
    return f"2.{max(map(int, versions))}"


@cache
def _headers(binary: Path) -> str:
    return subprocess.check_output(["objdump", "--private-headers", binary], text=True, env={"LC_ALL": "C"})
