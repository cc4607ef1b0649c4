"""Make sheets with a peer: `python -m benchmarks.peers PEER FOLDER COUNT JOBS`."""

import json
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from jinja2 import Template


def template(name: str) -> Template:
    text = (Path(__file__).parent / name).read_text(encoding="utf-8")
    return Template(text, "<%", "%>", "<<", ">>", "<#", "#>", trim_blocks=True)


def with_pdflatex(folder: Path, sheets: list[dict[str, str]]) -> None:
    layout = template("sheet.tex.jinja")
    for sheet in sheets:
        (folder / f"{sheet['id']}.tex").write_text(layout.render(sheet), encoding="utf-8")
        command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", f"{sheet['id']}.tex"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)


def with_typst(folder: Path, sheets: list[dict[str, str]]) -> None:
    import typst

    layout = template("sheet.typ.jinja")
    compiler = typst.Compiler(root=str(folder), ignore_system_fonts=True)
    for sheet in sheets:
        pdf = compiler.compile(input=layout.render(sheet).encode())
        (folder / f"{sheet['id']}-typst.pdf").write_bytes(pdf)


def main() -> None:
    peer, folder, count, jobs = sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4])
    sheets = json.loads((folder / f"{peer}.json").read_text(encoding="utf-8"))[:count]
    make = {"pdflatex": with_pdflatex, "typst": with_typst}[peer]
    with ProcessPoolExecutor(jobs) as pool:
        list(pool.map(make, [folder] * jobs, [sheets[start::jobs] for start in range(jobs)]))


if __name__ == "__main__":
    main()
