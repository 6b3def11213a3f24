import io
import os
import re
import shlex
import signal
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from frcore.cli import COMMANDS
from frcore.cli.terminal import Terminal
from frcore.language.interpreter import Interpreter
from frcore.wolfram import Limits

DOCS = Path(__file__).parents[2] / "docs"
MANUAL = (DOCS / "command-line.md").read_text(encoding="utf-8")
FRCORE = [sys.executable, "-m", "frcore"]


def test_version_and_plugins(frcore):
    assert frcore("--version") == (0, f"frcore {version('frcore')}\n", "")
    status, out, _ = frcore("plugins")
    assert status == 0
    assert "WriteUFO" in out
    assert "--option show_values=False (ShowValues)" in out


@pytest.mark.parametrize("words", ["", "exprot", "export madgraph SM", "export madgraph SM -L LSM --set MH"])
def test_a_mistake_in_the_command_line(frcore, words):
    status, _, err = frcore(*words.split())
    assert status == 2
    assert "usage: frcore" in err


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (MemoryError(), 1, "out of memory"),
        (RecursionError(), 1, "nested too deeply"),
        (PermissionError(13, "Permission denied", "x.fr"), 1, "Permission denied: x.fr"),
        (KeyError("oops"), 70, "internal error: KeyError: 'oops'"),
    ],
)
def test_no_exception_gives_a_traceback_unless_asked(export, monkeypatch, error, status, message):
    def fail(*_):
        raise error

    monkeypatch.setattr(Interpreter, "derive", fail)
    outcome = export()
    assert outcome.status == status
    assert message in outcome.err
    with pytest.raises(type(error)):
        export("--debug")
    monkeypatch.setenv("FRCORE_DEBUG", "1")
    with pytest.raises(type(error)):
        export()


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize(("interrupt", "status", "message"), [(True, 130, b"interrupted\n"), (False, 141, b"")])
def test_ctrl_c_and_a_closed_pipe(tmp_path, interrupt, status, message):
    # The output fills the pipe, so the script cannot end by itself.
    (tmp_path / "talk.m").write_text('Do[Print["a line of some length ", k], {k, 100000}]')
    with subprocess.Popen(
        [*FRCORE, "run", tmp_path / "talk.m"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        if interrupt:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (message, status)


def test_progress_shows_on_a_terminal_and_makes_way(monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", screen)
    terminal = Terminal()
    terminal.progress("deriving", 5, 1000)
    terminal.tell("a note")
    assert screen.getvalue() == "\rderiving 5/1,000\r" + " " * 16 + "\ra note\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_the_manual_has_every_command_and_option(frcore, command):
    status, out, _ = frcore(command, "--help")
    assert status == 0
    assert f"frcore {command}" in MANUAL
    pages = [MANUAL, *((DOCS / page).read_text(encoding="utf-8") for page in re.findall(r"\]\(([\w-]+\.md)", MANUAL))]
    assert [option for option in re.findall(r"(?<![\w-])--[\w-]+", out) if option not in "".join(pages)] == []


def test_the_manual_has_every_limit():
    table = (DOCS / "wolfram-language.md").read_text(encoding="utf-8")
    assert [name for name, value in Limits()._asdict().items() if f"| `{name}` | {value:,} |" not in table] == []


def test_the_examples_of_the_manual(frcore):
    for block in re.findall(r"```sh\n(.*?)```", MANUAL, re.DOTALL):
        for line in block.splitlines():
            assert frcore(*shlex.split(line)[1:], "--strict").status == 0, line
    Path("export.m").write_text(re.search(r"```wolfram\n(.*?)```", MANUAL, re.DOTALL)[1])
    assert frcore("run", "export.m", "--strict").out.endswith("vertices to SM_unitary\n")
