"""Sessions for tests."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from frcore import Report, Session

MODEL = Path(__file__).with_name("model.fr")


def loaded(*texts, report=None, restriction=None):
    """A new session with one model file for each text."""
    session = Session(report or Report(), jobs=1)
    with TemporaryDirectory() as folder:
        files = [Path(folder, f"part{k}.fr") for k, _ in enumerate(texts, 1)]
        for file, text in zip(files, texts, strict=True):
            file.write_text(text, encoding="utf-8")
        session.load(*files)
        if restriction:
            Path(folder, "cut.rst").write_text(f"M$Restrictions = {{{restriction}}}", encoding="utf-8")
            session.restrict(Path(folder, "cut.rst"))
    return session


def extended(*texts, **options):
    """A new session with model.fr, and more."""
    return loaded(MODEL.read_text(encoding="utf-8"), *texts, **options)


@cache
def shared():
    """One session with model.fr, for tests that do not change it."""
    return extended()
