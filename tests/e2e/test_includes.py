"""scripts/check-includes finds each kind of fault."""
import subprocess

import pytest

from harness import ROOT

TABLE = """## Folders

| Folder | Holds | May include |
|---|---|---|
| `common/` | Helpers | |
| `daemon/net/` | Sockets | libevent |
| `daemon/front/*/` | Front ends | `daemon/net/` |
"""
LAWFUL = {
    "docs/architecture.md": TABLE,
    "common/a.h": "",
    "daemon/net/a.c": '#include "daemon/net/b.h"\n#include <event2/event.h>',
    "daemon/net/a.h": '#include "daemon/net/b.h"',
    "daemon/front/one/a.c": '#include "daemon/net/a.h"\n#include "common/a.h"',
}


@pytest.mark.parametrize("path, text, complaint", [
    ("daemon/front/one/b.c", '#include "daemon/front/one/a.h"', ""),
    ("daemon/front/two/a.c", '#include "daemon/front/one/a.h"', "may not include"),
    ("common/a.c", '#include "daemon/net/a.h"', "may not include"),
    ("common/a.c", "#include <event2/event.h>", "may not use libevent"),
    ("daemon/net/b.c", '#include "daemon/net/a.h"', "a circle"),
    ("daemon/net/b.h", '#include "daemon/net/a.h"', "a circle"),
    ("daemon/new/a.c", "", "no row"),
    ("docs/architecture.md", TABLE + "| `gone/` | Nothing | |\n", "there is no gone/"),
])
def test_a_fault_is_named(folder, path, text, complaint):
    for name, content in {**LAWFUL, path: text}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content)
    result = subprocess.run(ROOT / "scripts" / "check-includes", cwd=folder, capture_output=True,
                            text=True)
    assert result.returncode == bool(complaint) and complaint in result.stdout
