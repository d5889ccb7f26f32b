"""Joins the page's files into one C source: embed.py HTML CSS SCRIPT... OUTPUT"""
import base64
import hashlib
import pathlib
import sys


def fingerprint(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def main() -> None:
    html, style, *scripts = (pathlib.Path(path).read_text("utf-8") for path in sys.argv[1:-1])
    script = "\n".join(scripts)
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
