import streamlit as st

from pages.shared import server, warming
from pages.shared.navigation import run_current_page

# Streamlit imports this file once to find the server, then runs it for every page.
if __name__ == "__main__":
    run_current_page()
else:
    warming.skip_component_search()
    app = st.App(__file__, lifespan=server.lifespan, middleware=server.MIDDLEWARE)
