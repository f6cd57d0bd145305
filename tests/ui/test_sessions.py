"""Under a Streamlit that has renamed what ``sessions.py`` uses. ``test_visitors.py`` has the real one."""

from streamlit.testing.v1 import AppTest

from qsapviz.ui.serving import sessions


def test_each_function_falls_back_to_plain_behaviour(monkeypatch, caplog):
    for name in ("_context", "_server"):
        monkeypatch.setattr(sessions, name, object)

    def page():
        import streamlit as st

        from qsapviz.ui.serving import sessions

        served, visitor = sessions.Sessions(), sessions.current()
        served.limit_transfers(2**20), served.age_downloads()
        served.rerun(visitor), served.close([visitor]), served.drop_uploads(visitor)
        assert sessions.current() == visitor and served.is_connected(visitor)
        assert served.uploaded_bytes(visitor) == 0
        st.session_state["work"] = "mine"
        assert "mine" in sessions.held_by_current()[0].values()
        sessions.empty_current()
        st.text(len(st.session_state))

    app = AppTest.from_function(page, default_timeout=90).run()
    assert not app.exception and app.text[0].value == "0"
    assert "does without rerun" in caplog.text
