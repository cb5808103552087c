"""The Streamlit dashboard: layout only, on top of the public API."""
