"""Makes the fitted numbers of matrices/. After an interruption, the same command goes on where it stopped."""

import argparse
import math
import shutil
import signal
import subprocess
import sys
import time
import zlib
from pathlib import Path

from parts import PARTS, Part
from request import Request, write_whole

ROOT = Path(__file__).resolve().parents[2]


def numbers_of(part: Part, request: Request) -> str:
    if part.name.startswith("learned"):
        import pair_model  # PyTorch takes seconds to load

        return pair_model.fit(part.name, request)
    command = [request.build / "fit_numbers", part.name, request.data, request.share, request.out, ROOT / "matrices"]
    return subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, text=True, check=True).stdout


def fit(part: Part, request: Request) -> None:
    # These parts are mostly the library's code, so a change to that has them done again. The program itself will not
    # do as a sign, since it holds the numbers that the earlier parts made.
    sources = [] if part.name.startswith("learned") else sorted((ROOT / "lib").rglob("*.?pp"))
    done = request.progress / f"{part.name}-{zlib.crc32(b''.join(map(Path.read_bytes, sources))):x}.done"
    path = request.out / f"{part.name}.dat"
    if done.exists() and path.exists():
        print(f"{part.name}: done before", file=sys.stderr)
        return
    started = time.monotonic()
    text = numbers_of(part, request)
    if not all(math.isfinite(float(word)) for line in text.splitlines() for word in line.partition("#")[0].split()):
        sys.exit(f"{part.name}: the fit gave a number that is not finite, so {path} stays as it was")
    write_whole(path, (part.header(request.options()) + text).encode())
    done.touch()
    print(f"{part.name}: done in {time.monotonic() - started:.0f} s", file=sys.stderr)


def parse_arguments() -> Request:
    names = [part.name for part in PARTS]
    parser = argparse.ArgumentParser(prog="./dev fit", description=__doc__, epilog=f"Parts: {', '.join(names)}.")
    parser.add_argument("parts", nargs="*", metavar="PART", help="a part, or the start of several names [all]")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data", help="holds the tuning sets")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="holds the programs, and the progress")
    parser.add_argument("--out", type=Path, help="the folder to write to [matrices]")
    parser.add_argument("--share", type=float, default=1, help="of the examples and the steps, for a quick trial")
    parser.add_argument("--hold-out", action="store_true", help="fit the network without a fifth of the folds")
    parser.add_argument("--without-balibase", action="store_true", help="fit the network without BAliBASE's relatives")
    given = parser.parse_args()
    for start in given.parts:
        if not any(name.startswith(start) for name in names):
            parser.error(f"there is no part {start}; the parts are {', '.join(names)}")
    if not 0 < given.share <= 1:
        parser.error("--share must be above 0 and at most 1")
    if not (given.data / "scop40").is_dir():
        parser.error(f"{given.data} does not hold the tuning sets; give --data")
    request = Request(
        names=tuple(name for name in names if name.startswith(tuple(given.parts) or "")),
        data=given.data.resolve(),
        build=given.build.resolve(),
        out=(given.out or ROOT / "matrices").resolve(),
        share=given.share,
        hold_out=given.hold_out,
        without_balibase=given.without_balibase,
    )
    if request.options() and not given.out:
        parser.error(f"{request.options()} is for a trial, which must not replace the shipped numbers; give --out")
    return request


def main() -> None:
    request = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for folder in (request.out, request.progress):
        folder.mkdir(parents=True, exist_ok=True)
    try:
        for part in PARTS:
            if part.name in request.names:
                fit(part, request)
    except KeyboardInterrupt:
        sys.exit("interrupted; the same command goes on from here")
    except subprocess.CalledProcessError as error:
        sys.exit(f"{Path(error.cmd[0]).name} failed on {error.cmd[1]}; the same command goes on from here")
    shutil.rmtree(request.progress)


if __name__ == "__main__":
    main()
