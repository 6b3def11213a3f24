"""Running MadGraph and the Fortran that it writes."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

MADGRAPH = os.environ.get("MADGRAPH_DIR", "")
needs_madgraph = pytest.mark.skipif(not MADGRAPH, reason="set MADGRAPH_DIR to a MadGraph5_aMC installation")


def run(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=900)
    log = done.stdout + done.stderr
    assert done.returncode == 0 and "interrupted" not in log, log[-3000:]
    return log


def madgraph(ufo: Path, *commands: str, load: bool = True) -> str:
    (ufo.parent / "commands").write_text("\n".join([f"import model {ufo}"] * load + [*commands, ""]))
    return run([sys.executable, str(Path(MADGRAPH, "bin/mg5_aMC").resolve()), "commands"], ufo.parent)


def standalone(ufo: Path, *processes: str) -> list[Path]:
    """For each process, the folder where ./check prints |M|² at a fixed point, with the values of ../../Cards."""
    madgraph(ufo, *(f"add process {p} @{n}" for n, p in enumerate(processes, 1)), "output standalone standalone -f")
    top = ufo.parent / "standalone"
    (top / "Source/run.inc").touch()  # some releases include it without writing it
    run(["make"], top / "Source")
    folders = []
    for n in range(1, len(processes) + 1):
        (folder,) = top.glob(f"SubProcesses/P{n}_*")
        run(["make", "check"], folder)
        folders.append(folder)
    return folders


def squared(log: str) -> float:
    return float(re.findall(r"Matrix element = *(\S+)", log)[0])
