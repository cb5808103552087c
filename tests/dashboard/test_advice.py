import re

from cltbase.dashboard.advice import for_dashboard
from tests.support.paths import ROOT

# What the dashboard cannot do: enter a rule, choose the data folder, name a list's columns by flag, export raw tables.
NOT_ON_THE_DASHBOARD = re.compile(r"`cltbase enter`|with --(data|table|allow-writes)")


def test_no_message_advises_a_command_for_what_the_dashboard_can_do():
    folders = ("cltbase/api", "cltbase/reports", "dashboard", "db", "design", "model", "pipeline")
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.py") if path.name != "advice.py"]
    messages = [line for path in files if path.name != "launch.py" for line in path.read_text("utf-8").splitlines()]
    advising = [line for line in messages if re.search("`cltbase |with --", line)]
    left = [
        line for line in advising if re.search("`cltbase |with --", NOT_ON_THE_DASHBOARD.sub("", for_dashboard(line)))
    ]
    assert advising and not left


def test_advice_to_name_the_product_names_the_upload_form():
    advice = for_dashboard("If it is an issue of klh, ingest it again with --replace --product klh.")
    assert advice == "If it is an issue of klh, ingest it again with “Replace” ticked and klh as its product."
