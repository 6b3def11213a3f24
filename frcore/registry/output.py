"""Where an interface writes."""

from __future__ import annotations

from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any

from frcore.errors import FrcoreError, Location, Report
from frcore.registry.transaction import replace_files

if TYPE_CHECKING:
    import jinja2


class Output:
    """Collects the files of one export. They reach `folder` together, after every hook has succeeded.

    `scratch` lasts for this export, so that its hooks can share work.
    """

    def __init__(self, folder: Path, report: Report) -> None:
        self.folder = folder
        self.scratch: dict[str, Any] = {}
        self._report = report
        self._files: dict[str, bytes] = {}
        self._stale: list[str] = []
        self._notes: list[str] = []
        self._templates: dict[str, jinja2.Environment] = {}

    def write(self, name: str, text: str) -> None:
        """Add a UTF-8 file. `name` is relative to the folder, with `/` after a subfolder."""
        name = _inside(name)
        if name in self._files:
            raise ValueError(f"{name} is written twice")
        self._files[name] = text.encode()

    def render(self, name: str, template: str, /, *, package: str, **context: object) -> None:
        """Add a file from the jinja2 template `templates/<template>` of `package`.

        Nothing is escaped for you. The filter `python` writes a value as an ASCII Python literal.
        """
        if package not in self._templates:
            import jinja2

            environment = self._templates[package] = jinja2.Environment(
                loader=jinja2.PackageLoader(package),
                undefined=jinja2.StrictUndefined,
                trim_blocks=True,
                lstrip_blocks=True,
                keep_trailing_newline=True,
                optimized=False,
            )
            environment.filters["python"] = ascii
        self.write(name, self._templates[package].get_template(template).render(context))

    def discard(self, pattern: str) -> None:
        """Delete the files that match a glob pattern: for a calculator's caches of the previous export."""
        self._stale.append(_inside(pattern))

    def note(self, message: str) -> None:
        """Tell the user something, such as the next step, once the files are in place."""
        self._notes.append(message)

    def warn(self, message: str, location: Location | None = None, hint: str = "") -> None:
        self._report.warn(message, location, hint)

    def commit(self) -> tuple[Path, ...]:
        """Move the files into place. The registry calls this; a plugin does not."""
        self._report.raise_errors()
        try:
            stale = [path for pattern in self._stale for path in self.folder.glob(pattern) if path.is_file()]
            replace_files(self.folder, self._files, stale)
        except OSError as error:
            raise FrcoreError(f"cannot write to {self.folder}: {error.strerror or error}") from error
        for message in self._notes:
            self._report.note(message)
        return tuple(self.folder / name for name in sorted(self._files))


def _inside(name: str) -> str:
    path = PurePosixPath(name)
    if not path.parts or path.is_absolute() or ".." in path.parts or set(name) & set("\\:\0"):
        raise FrcoreError(f"{name!r} is no name of a file inside the output folder")
    return str(path)
