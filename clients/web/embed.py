"""Joins the page into one C source: embed.py HTML CSS (LAYOUT.json | SCRIPT.js)... OUTPUT"""
import base64
import hashlib
import json
import pathlib
import sys


def fingerprint(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def join_script(paths: list[pathlib.Path]) -> str:
    layouts = {path.stem: path.read_text("utf-8") for path in paths if path.suffix == ".json"}
    literal = json.dumps(layouts).replace("<", "\\u003c")  # No text may end the script element.
    return "\n".join([f"const LAYOUT_FILES = {literal};",
                      *(path.read_text("utf-8") for path in paths if path.suffix == ".js")])


def main() -> None:
    paths = [pathlib.Path(path) for path in sys.argv[1:-1]]
    html, style = (path.read_text("utf-8") for path in paths[:2])
    script = join_script(paths[2:])
    page = (html.replace("<style></style>", f"<style>{style}</style>")
            .replace('<script type="module"></script>', f'<script type="module">{script}</script>')
            .encode())
    policy = (f"default-src 'none'; script-src {fingerprint(script)}; "
              f"style-src {fingerprint(style)}; img-src data:; connect-src 'self'; "
              "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
              "require-trusted-types-for 'script'")
    rows = ",\n".join(",".join(map(str, page[at:at + 24])) for at in range(0, len(page), 24))
    pathlib.Path(sys.argv[-1]).write_text(
        '#include "daemon/front/http/page.h"\n\n'
        f"const unsigned char page_html[] = {{\n{rows}\n}};\n"
        "const size_t page_size = sizeof(page_html);\n"
        f'const char page_policy[] = "{policy}";\n')


if __name__ == "__main__":
    main()
