"""Derive the vertices with two electrons, and write them in SymPy, as JSON and in LaTeX."""

from pathlib import Path

from frcore import Session, format_rules

session = Session()
model = session.load("SM")
vertices = session.feynman_rules("LFermions", flavor_expand=True, contains=["ebar", "e"])

for vertex in vertices:
    print(vertex.names, vertex.expression)
Path("electron.json").write_text(format_rules(model, vertices))
session.write_tex_output(vertices, "electron.tex")
