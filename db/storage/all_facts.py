"""The facts of all visible documents, with their amendments and the imported lists."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace
from pathlib import Path

from cltbase.model.issues import latest_issues
from cltbase.model.records import Facts
from cltbase.pipeline.amendments.carrying_over import Issue

from .amending import not_carried_over
from .bulky_tables import untouched
from .checking import checked_build_ups, checked_imports
from .copies import copy_findings
from .csv_files import read_table
from .data_folder import Files
from .document_folders import BUILD_UPS, EVERY_PRODUCT, checked_facts, imported_lists, visible
from .reviewed import reviewed
from .summaries import summarised


def all_facts(files: Files, validated: Container[Path] = ()) -> Facts:
    """Without the clauses and printed values that go into the warehouse straight from their files."""
    shown = visible(files)
    folders = [sorted({*paths} - {*untouched(paths)}) for paths in shown.values()]
    issues = sorted(
        map(reviewed, folders, checked_facts(folders, validated)), key=lambda one: one.facts.document.issued
    )
    for one in issues:
        one.facts.clauses = summarised(one.facts.clauses, one.facts.document.document_id)
    everything = Facts.of(record for one in issues for record in one.facts)
    earlier: dict[str, list[Issue]] = defaultdict(list)
    for one in issues:
        of_product = earlier[one.facts.document.product_id]
        if any(decisions for _, decisions in of_product):
            everything.add(*not_carried_over(of_product, one.facts))
        of_product.insert(0, (one.facts, one.decisions))
    latest = latest_issues(everything)
    imported = [
        replace(row, document_id=latest[product].document_id)
        for product, _, path in imported_lists(files)
        if product in latest
        for row in read_table("layups", path)
    ]
    lists = [(owner, read_table("sound_examples", path)) for owner, _, path in imported_lists(files, BUILD_UPS)]
    build_ups = [
        replace(row, document_id=document.document_id)
        for owner, rows in lists
        for product, document in latest.items()
        if owner in (product, EVERY_PRODUCT)
        for row in rows
    ]
    everything.add(*checked_build_ups(build_ups, everything.sound_examples))
    everything.add(*checked_imports(imported), *copy_findings(files, shown))
    return everything
