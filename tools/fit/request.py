"""What one run of the fit was asked for, and where it keeps its progress."""

import hashlib
import math
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

SHIPPED = Path(__file__).resolve().parents[2] / "matrices"


@dataclass(frozen=True)
class Request:
    names: tuple[str, ...]
    data: Path
    build: Path
    out: Path
    share: float
    hold_out: bool
    without_balibase: bool

    def numbers(self, part: str) -> Path:
        """The file that this run has made, or else the shipped one."""
        made = self.out / f"{part}.dat"
        return made if made.exists() else SHIPPED / made.name

    def share_of(self, count: int) -> int:
        return math.ceil(self.share * count)

    def options(self) -> str:
        """The flags that make the result another than the shipped one."""
        flags = {f"--share {self.share:g}": self.share != 1, "--hold-out": self.hold_out}
        flags["--without-balibase"] = self.without_balibase
        return " ".join(flag for flag, given in flags.items() if given)

    @cached_property
    def progress(self) -> Path:
        """Only the same request, made of the same fitting code, goes on from what lies here."""
        digest = hashlib.sha256(repr(self).encode())
        for source in sorted(Path(__file__).parent.glob("*.*")):
            digest.update(source.read_bytes())
        return self.build / "fit-progress" / digest.hexdigest()[:16]


def write_whole(path: Path, content: bytes) -> None:
    """An interruption leaves the old file or the new one."""
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(content)
    os.replace(partial, path)
