"""Answers to questions that are put without SQL."""

import polars as pl

from cltbase.db.questions import Condition as Condition
from cltbase.db.questions import Question as Question
from cltbase.db.subjects import PRODUCT as PRODUCT
from cltbase.db.subjects import SUBJECTS as SUBJECTS
from cltbase.db.subjects import Field as Field
from cltbase.db.subjects import Subject as Subject
from cltbase.model.findings import held_back, missing_pages

from ..files import Data
from ..store import warehouse
from .tables import sql


def answer(question: Question, *, data: Data = None) -> pl.DataFrame:
    """The result of its SQL, with plain headings and words for keys, and without the columns that hold nothing."""
    rows = sql(question.sql(), data=data)
    filled = [field for field in question.fields if rows.is_empty() or rows[field.name].is_not_null().any()]
    return rows.select(
        (pl.col(field.name).replace(field.choices) if field.choices else pl.col(field.name)).alias(field.title)
        for field in filled
    )


def left_out(question: Question, *, data: Data = None) -> list[str]:
    """Sentences on what its answer cannot hold."""
    current, table = warehouse(data), question.subject.table
    lacking, incomplete = [], []
    for document in current.documents if question.all_issues else current.latest.values():
        facts = current.facts_of(document)
        name = (document.trade_name or document.product_id) + f" of {document.issued}" * question.all_issues
        if not facts.table(table):
            lacking.append(name)
        elif held_back(facts, {table}) or missing_pages(facts, table):
            incomplete.append(name)
    has_bounds = any(one.least is not None or one.most is not None for one in question.conditions)
    remarks = {
        question.subject.caveat: True,
        f"No row is held of {', '.join(lacking)}.": lacking,
        f"Rows are held back, or pages missing, of {', '.join(incomplete)}: see Documents.": incomplete,
        "A row without a number fails a condition on it.": has_bounds,
    }
    return [remark for remark, applies in remarks.items() if applies]
