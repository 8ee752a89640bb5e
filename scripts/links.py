#!/usr/bin/env python3
"""Fails on a link in these Markdown files that leads to no file, or to no heading of its file."""

import re
import sys
from pathlib import Path


def prose(page: Path) -> str:
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page: Path, link: str) -> bool:
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


def main() -> None:
    broken = [
        f"{page}: the link {link} leads nowhere"
        for page in map(Path, sys.argv[1:])
        for link in re.findall(r"\]\((?!https:)([^)\s]+)\)", prose(page))
        if not leads_somewhere(page, link)
    ]
    sys.exit("\n".join(broken) or None)


main()
