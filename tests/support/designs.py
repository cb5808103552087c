"""Short ways to a design result, also from facts that a test has changed."""

import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

import cltbase
from cltbase import Targets
from cltbase.api.store import warehouse
from cltbase.design.candidates import find_candidate
from cltbase.design.evaluate import evaluate
from cltbase.design.product import Product


class Design:
    """One lay-up's result. `design.bending` is that check's line."""

    def __init__(self, facts, layup, targets):
        result = evaluate(Product(facts, targets), [find_candidate(facts, layup)])
        verdict = result.summary(0)
        self.status, self.lines = verdict.status, {line.check: line for line in result.details(0)}
        self.conditions, self.remarks = ". ".join(verdict.conditions), ". ".join(verdict.remarks)

    def __getattr__(self, check):
        return self.lines[check]


def facts_of(product):
    current = warehouse(None)
    return current.facts_of(current.document(product))


def without(facts, *dropped):
    tables = {fact.TABLE for fact in dropped}
    return replace(facts, **{name: [row for row in facts.table(name) if row not in dropped] for name in tables})


def lacking(product, *names):
    """A product's facts without these rules and properties."""
    facts = facts_of(product)
    rows = [row for row in facts.rules if row.rule in names] + [
        row for row in facts.properties if row.property in names
    ]
    assert rows, names
    return without(facts, *rows)


def _facts(product):
    return facts_of(product) if isinstance(product, str) else product


def floor(product, layup, **targets):
    return Design(_facts(product), layup, Targets("floor", **targets))


def wall(product, layup, **targets):
    return Design(_facts(product), layup, Targets("wall", **{"height": 3} | targets))


def lintel(product, layup, **targets):
    return Design(_facts(product), layup, Targets("lintel", **{"span": 2.4, "depth": 0.6} | targets))


def missing_from(text, *parts):
    return [part for part in parts if part not in text]


def fastener(kind, diameter, quantity, **given):
    """Each product's row for one quantity."""
    rows = cltbase.fastener(kind, diameter, **given).filter(quantity=quantity).to_dicts()
    return {row["product_id"]: row for row in rows}


def published(name):
    """Outside results, each as a case of a parametrised test."""
    path = Path(__file__).parents[1] / "design" / "published" / f"{name}.toml"
    return [pytest.param(result, id=result["id"]) for result in tomllib.loads(path.read_text("utf-8"))["result"]]
