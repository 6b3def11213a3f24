"""Files, packages, printing and messages."""

from __future__ import annotations

import os
import time
from pathlib import Path

from frcore.errors import FrcoreError
from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import compound, text
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import Expr, Symbol, Value, boolean, has_head, leaf_count, list_of, operands
from frcore.wolfram.limits import check_string
from frcore.wolfram.numbers import is_integer
from frcore.wolfram.printer import brief, display_form
from frcore.wolfram.signals import Abort, Quit, Throw

_STANDARD_CONTEXTS = frozenset({"System`", "Global`", "Developer`", "Parallel`", "Notation`"})


@builtin("Get", pure=False)
def get(ev: Evaluator, name: Value) -> Value:
    if not isinstance(name, str):
        raise FrcoreError(f"{brief(name)} is not the name of a file", hint="Put the name in double quotes.")
    package = os.path.splitext(os.path.basename(name))
    if name in ev.packages or name in _STANDARD_CONTEXTS or (package[1] == ".m" and package[0] + "`" in ev.packages):
        return S.Null
    return ev.get(name)


@builtin("Needs", pure=False)
def needs(ev: Evaluator, context: Value, file: Value | None = None) -> Value:
    if text(context) not in ev.packages:
        get(ev, context if file is None else file)
        ev.packages.add(text(context))
    return S.Null


@builtin("BeginPackage", pure=False)
def begin_package(ev: Evaluator, context: Value, needed: Value | None = None) -> Value:
    for other in () if needed is None else operands(needed, S.List):
        needs(ev, other)
    return context


@builtin("Print", pure=False)
def print_(ev: Evaluator, *values: Value) -> Value:
    if any(has_head(value, Symbol("ProgressIndicator")) for value in values):
        return S.Null  # only a notebook can draw one
    size = sum(map(leaf_count, values))
    check_string(size)
    ev.spend(size + 100)
    line = "".join(map(display_form, values))
    # Control characters in a downloaded file must not reach the terminal.
    ev.output(line if line.isprintable() else "".join(c if c.isprintable() or c in "\n\t" else " " for c in line))
    return S.Null


@builtin("Echo", pure=False)
def echo(ev: Evaluator, value: Value, label: Value = "") -> Value:
    print_(ev, ">> ", label, " " if label else "", value)
    return value


@builtin("Message", "HoldFirst", pure=False)
def message(ev: Evaluator, name: Value, *values: Value) -> Value:
    template = ev.evaluate(name)
    label = "::".join(map(display_form, compound(name).args))
    body = Symbol("StringForm")(template, *values) if isinstance(template, str) else list_of(values)
    ev.warn(f"{label}: " + "".join(c if c.isprintable() else " " for c in display_form(body)))
    return S.Null


@builtin("Quiet", "HoldAll")
def quiet(ev: Evaluator, body: Value, *which: Value) -> Value:
    ev.quiet += 1
    try:
        return ev.evaluate(body)
    finally:
        ev.quiet -= 1


@builtin("Check", "HoldAll")
def check(ev: Evaluator, body: Value, fallback: Value, *which: Value) -> Value:
    before = ev.complaints
    result = ev.evaluate(body)
    return result if ev.complaints == before else fallback


@builtin("Assert", "HoldAll")
def assert_(ev: Evaluator, *test: Value) -> Value:
    return S.Null


@builtin("Monitor TimeConstrained AbortProtect", "HoldAll")
def monitor(ev: Evaluator, body: Value, *rest: Value) -> Value:
    return body


@builtin("Timing AbsoluteTiming", "HoldAll SequenceHold", pure=False)
def timing(ev: Evaluator, body: Value) -> Value:
    start = time.perf_counter()
    result = ev.evaluate(body)
    return S.List(time.perf_counter() - start, result)


@builtin("SessionTime TimeUsed", pure=False)
def session_time(ev: Evaluator) -> Value:
    return time.process_time()


@builtin("DateString")
def date_string(ev: Evaluator, *form: Value) -> Value:
    """The same input must give the same output, so there is no date."""
    return ""


@builtin("Abort")
def abort(ev: Evaluator) -> Value:
    raise Abort


@builtin("CheckAbort", "HoldAll")
def check_abort(ev: Evaluator, body: Value, fallback: Value) -> Value:
    try:
        return ev.evaluate(body)
    except Abort:
        return fallback


@builtin("Quit Exit")
def quit_(ev: Evaluator, status: Value = 0) -> Value:
    if not is_integer(status, 0):
        raise FrcoreError(f"the program stopped itself with status {brief(status)}")
    raise Quit


@builtin("Throw")
def throw(ev: Evaluator, value: Value, tag: Value | None = None) -> Value:
    raise Throw(value, tag)


@builtin("Catch", "HoldFirst")
def catch(ev: Evaluator, body: Value, form: Value | None = None, handler: Value | None = None) -> Value:
    try:
        return ev.evaluate(body)
    except Throw as thrown:
        if form is None or thrown.tag is None:
            if form is None and thrown.tag is None:
                return thrown.value
        elif ev.matcher(form).matches(thrown.tag):
            return thrown.value if handler is None else Expr(handler, (thrown.value, thrown.tag))
        raise


@builtin("Sow", pure=False)
def sow(ev: Evaluator, value: Value, tags: Value = S.none) -> Value:
    if ev.sown:
        ev.sown[-1] += [(tag, value) for tag in operands(tags, S.List)]
    return value


@builtin("Reap", "HoldFirst")
def reap(ev: Evaluator, body: Value, forms: Value | None = None, handler: Value | None = None) -> Value:
    ev.sown.append([])
    try:
        result = ev.evaluate(body)
    finally:
        sown = ev.sown.pop()
    matchers = [ev.matcher(form) for form in operands(S.Blank() if forms is None else forms, S.List)]
    groups: list[dict[Value, list[Value]]] = [{} for _ in matchers]
    for tag, value in sown:
        takers = [group for group, matcher in zip(groups, matchers, strict=True) if matcher.matches(tag)]
        for group in takers:
            group.setdefault(tag, []).append(value)
        if not takers and ev.sown:
            ev.sown[-1].append((tag, value))
    harvest = [
        list_of(
            list_of(items) if handler is None else Expr(handler, (tag, list_of(items))) for tag, items in group.items()
        )
        for group in groups
    ]
    return S.List(result, list_of(harvest) if has_head(forms, S.List) else harvest[0])


def _path(ev: Evaluator, name: Value) -> Path:
    return Path(os.path.abspath(ev.directory / os.path.expanduser(text(name))))


@builtin("Directory", pure=False)
def directory(ev: Evaluator) -> Value:
    return str(ev.directory)


@builtin("SetDirectory", pure=False)
def set_directory(ev: Evaluator, name: Value = "~") -> Value:
    if not isinstance(name, str) or not os.path.isdir(_path(ev, name)):
        ev.warn(f"SetDirectory: there is no directory {brief(name)}, so files are still sought in the current one")
        return S.failed
    ev.directory_stack.append(ev.directory)
    ev.directory = _path(ev, name)
    return str(ev.directory)


@builtin("ResetDirectory", pure=False)
def reset_directory(ev: Evaluator) -> Value:
    if ev.directory_stack:
        ev.directory = ev.directory_stack.pop()
    return str(ev.directory)


@builtin("NotebookDirectory", pure=False)
def notebook_directory(ev: Evaluator) -> Value:
    current = ev.evaluate(Symbol("$InputFileName"))
    return os.path.join(os.path.dirname(current) if isinstance(current, str) and current else ev.directory, "")


@builtin("FindFile", pure=False)
def find_file(ev: Evaluator, name: Value) -> Value:
    if name in ev.packages:
        return "/{0}/{0}.m".format(text(name).rstrip("`"))  # scripts only take its folder
    try:
        return str(ev.find_file(text(name)))
    except FrcoreError:
        return S.failed


@builtin("ParentDirectory", pure=False)
def parent_directory(ev: Evaluator, name: Value = ".") -> Value:
    return str(_path(ev, name).parent)


@builtin("FileNameJoin ToFileName")
def file_name_join(ev: Evaluator, folders: Value, *rest: Value) -> Value:
    pieces = [text(piece) for piece in (*operands(folders, S.List), *rest)]
    return "/".join(piece.strip("/") if n else piece.rstrip("/") for n, piece in enumerate(pieces))


builtin("FileExistsQ", pure=False)(lambda ev, name: boolean(os.path.exists(_path(ev, name))))
builtin("DirectoryQ", pure=False)(lambda ev, name: boolean(os.path.isdir(_path(ev, name))))
builtin("ExpandFileName AbsoluteFileName", pure=False)(lambda ev, name: str(_path(ev, name)))
builtin("DirectoryName")(lambda ev, name: text(name)[: text(name).rstrip("/").rfind("/") + 1])
builtin("FileNameTake")(lambda ev, name: Path(text(name)).name)
builtin("FileBaseName")(lambda ev, name: Path(text(name)).stem)
builtin("FileExtension")(lambda ev, name: Path(text(name)).suffix[1:])
builtin("FileNameSplit")(lambda ev, name: list_of(text(name).rstrip("/").split("/")))
