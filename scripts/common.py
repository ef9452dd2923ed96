"""What the scripts share: finding the compiler, building a program, and timing a process."""

from __future__ import annotations

import argparse
import contextlib
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
TURN_SECONDS = 0.3

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    """A finished process. A negative status is the signal that ended it."""

    status: int
    stdout: bytes
    stderr: bytes
    seconds: float


@dataclass(frozen=True)
class Cost:
    milliseconds: float
    peak_megabytes: float


@dataclass(frozen=True)
class Limits:
    """Bounds for a program that may never end."""

    seconds: float
    memory_bytes: int = 2 << 30
    file_bytes: int = 32 << 20


class BuildError(Exception):
    """The compiler refused a program; the argument is what it said."""


def cpu_seconds(command: Command, folder: Path, expected: bytes) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    checked(command, run(command, folder), expected)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def instructions(program: Path, folder: Path, expected: bytes) -> int:
    options = ["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]
    command: Command = [find_tool("valgrind", "install Valgrind"), *options, program]
    found = re.search(
        rb"I\s+refs:\s+([\d,]+)", checked(command, run(command, folder), expected).stderr
    )
    if found is None:
        sys.exit(f"Valgrind gave no count for {program}")
    return int(found[1].replace(b",", b""))


def exit_with(main: Callable[[], int]) -> NoReturn:
    """Runs a script, with a plain message for the failures that are not its own."""
    try:
        sys.exit(main())
    except (BuildError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(str(error))


def add_compiler_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--compiler",
        metavar="FILE",
        help="the rexx-aot to use (default: build this checkout's, in release mode)",
    )


def find_tool(name: str, hint: str) -> Path:
    found = shutil.which(name)
    if found is None:
        sys.exit(f"cannot find {name}: {hint}")
    return Path(found).absolute()


def find_regina() -> Path:
    return find_tool("rexx", "install Regina (Debian's regina-rexx)")


def add_peer_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--peer",
        action="append",
        metavar="COMMAND",
        help="an interpreter to compare with; give it once for each (default: rexx)",
    )


def find_peers(given: list[str] | None) -> list[Path]:
    peers = [find_tool(name, "--peer must name an interpreter") for name in given or []]
    return peers or [find_regina()]


def find_compiler(given: str | None) -> Path:
    if given is not None:
        return find_tool(given, "--compiler must name an executable")
    cargo = find_tool("cargo", "install Rust, or give --compiler")
    if subprocess.run([cargo, "build", "--release", "-p", "rexx-aot"], cwd=ROOT).returncode != 0:
        sys.exit("cannot build the compiler")
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "rexx-aot"


def build(compiler: Path, source: Path, output: Path, options: Sequence[str] = ()) -> None:
    done = run([compiler, "build", *options, "-o", output, source], output.parent)
    if done.status != 0:
        raise BuildError(done.stderr.decode(errors="replace"))


def run(command: Command, folder: Path, limits: Limits | None = None) -> Run:
    """Runs a command in a folder with empty input."""
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            start_new_session=limits is not None,
        )
        status = process.wait() if limits is None else _wait_within(process, limits)
        seconds = time.perf_counter() - start
        stdout.seek(0)
        stderr.seek(0)
        return Run(status, stdout.read(), stderr.read(), seconds)


def run_with_peak(command: Command, folder: Path) -> tuple[Run, float]:
    """Also gives the peak memory of the command's largest process, in megabytes."""
    # Linux counts a parent's memory in its child's peak, so the parent has to be a small one.
    timer = find_tool("time", "install GNU time (Debian's time)")
    with tempfile.NamedTemporaryFile("r") as report:
        done = run([timer, "--quiet", "--format=%M", "--output", report.name, *command], folder)
        return done, int(report.read()) / 1024


def checked(command: Command, done: Run, expected: bytes | None = None) -> Run:
    """Ends the script unless the run succeeded, and printed what is expected if that is known."""
    if done.status != 0 or expected not in (None, done.stdout):
        printed = (done.stdout + done.stderr)[:1000].decode(errors="replace")
        shown = " ".join(map(str, command))
        sys.exit(f"{shown} is wrong: it ended with status {done.status} after\n{printed}")
    return done


def measure(
    commands: Sequence[Command], folder: Path, runs: int, expected: bytes | None = None
) -> list[Cost]:
    """The best time of several runs of each, after one more that finds its peak memory.

    The commands take turns, so that a busy spell falls on all alike. In a turn, a quick one runs
    again until it has had TURN_SECONDS.
    """
    peaks = []
    for command in commands:
        first, peak = run_with_peak(command, folder)
        checked(command, first, expected)
        peaks.append(peak)

    def turn(command: Command) -> float:
        times: list[float] = []
        while sum(times) < TURN_SECONDS:
            times.append(checked(command, run(command, folder), expected).seconds)
        return min(times)

    rounds = [list(map(turn, commands)) for _ in range(runs)]
    best = map(min, zip(*rounds, strict=True))
    return [Cost(seconds * 1000, peak) for seconds, peak in zip(best, peaks, strict=True)]


def _wait_within(process: subprocess.Popen[bytes], limits: Limits) -> int:
    def stop() -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)

    with contextlib.suppress(ProcessLookupError):
        resource.prlimit(process.pid, resource.RLIMIT_DATA, (limits.memory_bytes,) * 2)
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (limits.file_bytes,) * 2)
    # `wait(timeout)` polls, which would blur the time of a short run.
    timer = threading.Timer(limits.seconds, stop)
    timer.start()
    try:
        return process.wait()
    except KeyboardInterrupt:
        stop()
        raise
    finally:
        timer.cancel()
