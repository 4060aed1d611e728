"""Writes the manual as web pages: manual.py FOLDER.

The README becomes FOLDER/README.html, and the other pages go into FOLDER/docs.
"""

import html
import re
import shutil
import sys
from pathlib import Path

import markdown

CHECKOUT = Path(__file__).resolve().parent.parent
STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em; }
img { max-width: 100%; }
pre { background: #f3f3f3; padding: 0.7em; overflow-x: auto; }
table { border-collapse: collapse; }
td, th { border: 1px solid #ccc; padding: 0.3em 0.6em; text-align: left; vertical-align: top; }
"""
LINK = re.compile(r'<a href="([^"#]*)(#[^"]*)?">(.*?)</a>', re.DOTALL)


def relinked(link: re.Match[str]) -> str:
    path, anchor, words = link.groups("")
    if path.endswith(".md"):
        return f'<a href="{path.removesuffix(".md")}.html{anchor}">{words}</a>'
    if path == "LICENSE":
        return f'<a href="LICENCES.txt">{words}</a>'
    # A download has no source code to lead to.
    return link[0] if not path or "://" in path else words


def page(source: Path) -> str:
    text = source.read_text(encoding="utf-8")
    title = html.escape(text.partition("\n")[0].lstrip("# "))
    body = markdown.markdown(text, extensions=["fenced_code", "tables", "toc"])
    head = f'<meta charset="utf-8"><title>{title}</title><style>{STYLE}</style>'
    return f'<!doctype html>\n<html lang="en">{head}\n{LINK.sub(relinked, body)}\n'


def write(folder: Path) -> None:
    figures = Path("docs/figures")
    scripts = shutil.ignore_patterns("*.py", "__pycache__")
    shutil.copytree(CHECKOUT / figures, folder / figures, ignore=scripts)
    for source in [CHECKOUT / "README.md", *CHECKOUT.glob("docs/*.md")]:
        written = folder / source.relative_to(CHECKOUT).with_suffix(".html")
        written.write_text(page(source), encoding="utf-8")


if __name__ == "__main__":
    write(Path(sys.argv[1]))
