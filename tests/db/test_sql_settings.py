import cltbase


def test_a_users_query_runs_with_its_settings_locked():
    settings = "SELECT current_setting('lock_configuration'), current_setting('enable_external_access')"
    assert cltbase.sql(settings).row(0) == (True, False)
