"""Brings a tab back to its own project after a reload, a lost connection or a restart."""

from __future__ import annotations

from contextlib import suppress

import streamlit as st

from pages.shared import state
from ragrid_core.errors import RagridError

# Streamlit reconnects but does not run the page, whose downloads then point at nothing. A new
# session opens the browser's latest project, which need not be the one that this tab had.
_SCRIPT = """
export default function ({ data, setTriggerValue }) {
  const [session, project] = new TextDecoder().decode(data).split(" ");
  try {
    const [lastSession, lastProject] = (sessionStorage.ragrid ?? "").split(" ");
    sessionStorage.ragrid = `${session} ${project}`;
    if (lastProject && lastSession !== session && lastProject !== project) {
      setTriggerValue("returned", lastProject);
    }
  } catch {} // The browser may refuse storage.
  const app = document.querySelector(".stApp");
  const watcher = new MutationObserver(() => {
    if (app.dataset.testConnectionState === "CONNECTED") setTriggerValue("returned", "again");
  });
  watcher.observe(app, { attributeFilter: ["data-test-connection-state"] });
  // On coming back from another tab, catch up before the user changes what is out of date.
  const look = () => {
    try {
      const [last, idle] = [localStorage.ragrid, app.dataset.testScriptState === "notRunning"];
      if (document.hidden) localStorage.ragrid = session;
      else if (last && last !== session && idle) setTriggerValue("returned", "again");
    } catch {}
  };
  document.addEventListener("visibilitychange", look);
  return () => {
    watcher.disconnect();
    document.removeEventListener("visibilitychange", look);
  };
}
"""


def watch_connection() -> None:
    tab = state.tab()

    def returned() -> None:
        key = st.session_state["connection"].get("returned")
        # The project may be gone, or the untouched example, which is never kept.
        with suppress(RagridError):
            if isinstance(key, str) and key not in ("again", tab.key) and not tab.last_action:
                tab.open(key)

    component = st.components.v2.component("ragrid_connection", js=_SCRIPT)
    component(key="connection", data=f"{tab.name} {tab.key}".encode(), on_returned_change=returned)
