"""The Streamlit pages: layout and input only."""
