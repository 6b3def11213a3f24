"""The test kit fails an interface that breaks the contract."""

from itertools import count

import fr_template.plugin
import pytest

from frcore import hookimpl, testing

_exports = count()


@hookimpl(specname="write_vertices")
def only_legs(vertices, output):
    output.write("vertices.txt", "\n".join(" ".join(vertex.names) for vertex in vertices))


@hookimpl(specname="write_vertices")
def at_most_four_legs(vertices, output):
    output.write("vertices.txt", "\n".join(str(vertex) for vertex in vertices if len(vertex.legs) < 5))


@hookimpl(specname="write_particles")
def counts_its_exports(output):
    output.write("particles.txt", str(next(_exports)))


@hookimpl(specname="write_particles")
def does_not_escape(model, output):
    output.write("particles.txt", f"# {model.name}")


@hookimpl(specname="write_particles")
def always_warns(output):
    output.warn("take care")


@hookimpl(specname="write_ext_params")
def rounds(model, output):
    output.write("external.txt", "# format 1\n" + "".join(f"{p.name} = {p.value:.3g}\n" for p in model.external))


@hookimpl(specname="read_ext_params")
def opens_blindly(path):
    return {"MH": float(path.read_text())}


@pytest.mark.parametrize(
    ("fault", "check", "complaint"),
    [
        (only_legs, testing.writes_every_sign, "both signs"),
        (at_most_four_legs, testing.drops_nothing_in_silence, "five legs"),
        (counts_its_exports, testing.runs_from_a_script, "particles.txt"),
        (counts_its_exports, testing.is_deterministic, "particles.txt"),
        (does_not_escape, testing.keeps_text_as_text, "starts a line"),
        (always_warns, testing.exports_the_standard_model, "take care"),
        (rounds, testing.reads_back_its_parameters, "is read back as"),
        (opens_blindly, testing.refuses_a_bad_parameter_file, "FileNotFoundError"),
    ],
)
def test_a_fault_is_found(fault, check, complaint, monkeypatch, tmp_path):
    monkeypatch.setattr(fr_template.plugin, fault.frcore_impl["specname"], fault)
    with pytest.raises(AssertionError, match=complaint):
        check("template", tmp_path)
