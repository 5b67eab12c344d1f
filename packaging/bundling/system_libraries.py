"""The libraries that the bundle needs and that neither Python nor a wheel brings."""

import re
import shutil
import subprocess
from fnmatch import fnmatch
from pathlib import Path

from bundling.binaries import binaries_in, link_name, needs, newest_glibc

DEBIAN_LIBRARIES = Path("/usr/lib/x86_64-linux-gnu")
# Every Debian and Ubuntu has these, however minimal.
BASE_PACKAGES = ("libc6", "libgcc-s1", "libstdc++6", "libsystemd0")
# Only Qt's printing plug-in needs it, and a workstation without it has no printers.
OPTIONAL = ("libcups.so.2",)

PART_OF_WINDOWS = """
    api-ms-win-* advapi32 authz bcrypt bcryptprimitives comdlg32 d3d9 d3d11 d3d12 dwmapi dwrite dxgi gdi32 icuuc imm32
    iphlpapi kernel32 mpr netapi32 ntdll ole32 oleaut32 rpcrt4 setupapi shcore shell32 shlwapi uiautomationcore user32
    userenv uxtheme version winmm winspool ws2_32 wtsapi32
""".split()  # noqa: SIM905


def lacking(bundle: Path) -> set[str]:
    binaries = binaries_in(bundle)
    return {name for binary in binaries for name in needs(binary)} - set(map(link_name, binaries))


def add_spares(bundle: Path) -> str:
    """Copy in the build machine's libraries, for a workstation that lacks them. Returns the .deb's dependencies.

    Each has a folder to itself, so that the launcher can offer just the missing ones: the workstation's own
    suit its fonts and graphics drivers, and get its security updates.
    """
    left_to_system = set(OPTIONAL)
    while names := lacking(bundle) - left_to_system:
        for name in names:
            library = (DEBIAN_LIBRARIES / name).resolve(strict=True)
            package = _package_of(library)
            if package in BASE_PACKAGES:
                left_to_system.add(name)
                continue
            _copy(library, bundle / "runtime" / "spare" / name / name)
            _copy(Path("/usr/share/doc", package, "copyright"), bundle / "LICENCES" / "debian" / f"{package}.txt")
    return ", ".join(BASE_PACKAGES).replace("libc6", f"libc6 (>= {newest_glibc(binaries_in(bundle))})")


def lacking_on_windows(bundle: Path) -> list[str]:
    """Wine has its own Visual C++ libraries, so a run there cannot show that one was left out."""
    return sorted(
        name for name in lacking(bundle) if not any(fnmatch(Path(name).stem, part) for part in PART_OF_WINDOWS)
    )


def _package_of(library: Path) -> str:
    # Some packages record their files under /lib and others under /usr/lib.
    owner = subprocess.check_output(["dpkg", "--search", f"*{str(library).removeprefix('/usr')}"], text=True)
    return re.split("[:,]", owner)[0]


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
