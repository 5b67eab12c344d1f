"""The manual's links."""

import re
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[1]
PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]


def links_in(page):
    return [(page.parent / target).resolve() for target in re.findall(r"\]\(([^)#:]+)[#)]", page.read_text("utf-8"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    assert not [target for target in links_in(page) if not target.exists()]


def test_every_page_is_linked_to():
    assert not set(PAGES[1:]) - {target for page in PAGES for target in links_in(page)}
