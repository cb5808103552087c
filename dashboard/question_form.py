"""The fields with which a question is put without SQL. Each subject keeps its own in the address."""

from cltbase.api.queries.questions import PRODUCT, SUBJECTS, Condition, Field, Question

from .forms import Form

_ANY_NUMBER = (-1e6, 1e6)


def read_question() -> Question:
    with Form() as form:
        name = form.segments("subject", "Ask about", {key: one.title for key, one in SUBJECTS.items()}, labelled=False)
        all_issues = form.switch("all_issues", "Earlier issues too")
    subject = SUBJECTS[name]
    fields = {field.name: field for field in (PRODUCT, *subject.fields)}
    further = {key: field.title for key, field in fields.items() if key not in subject.usual}
    with Form() as form:
        added = form.several(f"{name}.where", "Add conditions on", further, placeholder="Choose", width=14)
        sort = form.choice(f"{name}.sort", "Sort by", {key: field.label for key, field in fields.items()}, width=14)
        descending = form.switch(f"{name}.descending", "Highest first")
    with Form() as form:
        conditions = [_condition(form, f"{name}.{key}", fields[key]) for key in (*subject.usual, *added)]
    return Question(subject, tuple(conditions), fields[sort], descending, all_issues)


def _condition(form: Form, name: str, field: Field) -> Condition:
    if field.choices:
        choices = dict(sorted(field.choices.items(), key=lambda choice: choice[1].lower()))
        return Condition(field, one_of=tuple(form.several(name, field.label, choices, placeholder="any", width=14)))
    if field.unit is None:
        return Condition(field, contains=form.text(name, f"{field.label} contains", placeholder="anything", width=14))
    least, most = (
        form.number(f"{name}.{end}", f"{field.label} {words}", field.unit, _ANY_NUMBER, width=14)
        for end, words in (("least", "at least"), ("most", "at most"))
    )
    return Condition(field, least, most)
