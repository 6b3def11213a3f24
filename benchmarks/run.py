"""Time whole exports from a cold start, stage by stage. See docs/speed.md."""

from __future__ import annotations

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import models

import frcore

STAGES = {
    "loading the model": "load",
    "evaluating the Lagrangian": "evaluate",
    "expanding the Lagrangian": "expand",
    "deriving vertices": "derive",
    "writing files": "write",
}
# The real command, with a terminal that notes when each stage begins.
EXPORT = """
import json, sys, time
from frcore import cli
from frcore.cli.terminal import Terminal
marks = []
Terminal.progress = lambda self, stage, done, total: marks.append((stage, time.perf_counter()))
status = cli.main()
json.dump([*marks, ("end", time.perf_counter())], open("stages.json", "w"))
sys.exit(status)
"""
SCRIPTS = {
    "SM": models.bundled("SM", "LSM"),
    "Three-Site": models.bundled("ThreeSite", "LThreeSite"),
    "MUED": models.bundled("MUED", "LMUED"),
    **{f"{count} flavours": models.flavours(count) for count in (3, 10, 30)},
    **{f"{4 * count} operators": models.operators(count) for count in (5, 50)},
    **{f"{count} legs": models.legs(count) for count in (4, 6, 8, 10)},
}


class Run(NamedTuple):
    seconds: float
    megabytes: float
    stages: dict[str, float]


def timed(command: list[str], folder: Path) -> Run:
    """Wall time and the peak memory of the largest process."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            log.seek(0)
            sys.exit(f"{' '.join(command[:1] + command[3:])} failed in {folder}:\n{log.read()[-2000:]}")
    stages = dict.fromkeys(STAGES.values(), 0.0)
    if (folder / "stages.json").exists():
        marks = json.loads((folder / "stages.json").read_text())
        for (stage, begun), (_, ended) in pairwise(marks):
            stages[STAGES[stage]] += ended - begun
    return Run(seconds, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10), stages)


def best(command: list[str], folder: Path, repeats: int) -> Run:
    """The fastest of several runs; one that takes over five seconds is not repeated."""
    runs = [timed(command, folder)]
    while len(runs) < repeats and runs[0].seconds < 5:
        runs.append(timed(command, folder))
    return min(runs, key=lambda run: run.seconds)


def report(name: str, run: Run, unit: float, size: int) -> None:
    stages = " | ".join(f"{seconds:.2f}" if any(run.stages.values()) else "" for seconds in run.stages.values())
    print(
        f"| {name} | {run.seconds:.2f} | {run.seconds / unit:.1f} | {stages} | {run.megabytes:.0f} | {size // 1000} |",
        flush=True,
    )


def copy_files(source: Path, target: Path) -> None:
    for file in source.rglob("*"):
        if file.is_file():
            (target / file.relative_to(source)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target / file.relative_to(source))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="folders with an export.m that writes UFO/")
    parser.add_argument("--jobs", help="processes for each export; by default one for each core")
    parser.add_argument("--repeats", type=int, default=5, help="runs of each short case; the fastest counts")
    options = parser.parse_args()
    command = [sys.executable, "-c", EXPORT, "run", "export.m", *(["--jobs", options.jobs] if options.jobs else [])]
    library = json.dumps(f"{Path(frcore.__file__).parent / 'library'}/")

    with tempfile.TemporaryDirectory() as scratch:
        unit = best([sys.executable, "-c", "import sympy"], Path(scratch), options.repeats + 2).seconds
        print(f'One unit, `python -c "import sympy"`, is {unit:.3f} s.\n')
        print(f"| Case | Seconds | Units | {' | '.join(map(str.title, STAGES.values()))} | Peak MB | Output kB |")
        print("|---" * (5 + len(STAGES)) + "|")
        cases: list[tuple[str, Path | str]] = [
            (f.resolve().parent.name if f.name == "input" else f.name, f) for f in options.folders
        ]
        for number, (name, source) in enumerate(cases or SCRIPTS.items()):
            folder = Path(scratch, str(number))
            folder.mkdir()
            if isinstance(source, Path):
                copy_files(source, folder)
            else:
                (folder / "export.m").write_text(f"library = {library};\n{source}")
            run = best(command, folder, options.repeats)
            report(name, run, unit, sum(file.stat().st_size for file in folder.glob("UFO/*.py")))

        if lanhep := os.environ.get("LANHEP_DIR"):
            folder = Path(scratch, "lanhep")
            copy_files(Path(lanhep), folder)
            for name, file in (("Standard Model", "mdl/stand.mdl"), ("MSSM", "susy8/susy.mdl")):
                where = (folder / file).parent
                before = set(where.iterdir())
                run = best([str(Path(lanhep, "lhep").resolve()), "-ca", Path(file).name], where, options.repeats)
                report(f"LanHEP, {name}", run, unit, sum(f.stat().st_size for f in set(where.iterdir()) - before))


if __name__ == "__main__":
    main()
