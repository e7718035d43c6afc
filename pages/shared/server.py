"""What the web server does besides run the pages: it marks each browser, and opens the first."""

from __future__ import annotations

import asyncio
import re
import secrets
import webbrowser
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from threading import Thread

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pages.shared.warming import warm_up
from ragrid_core.projects.store.policy import keeps_nothing

COOKIE = "ragrid_browser"
_TOKEN = re.compile(r"[A-Za-z0-9_-]{43}")
# The longest that browsers allow. Each visit starts it again.
_COOKIE_SECONDS = 400 * 86_400
_warming = Thread(target=warm_up, daemon=True)


def token_in(cookies: Mapping[str, str]) -> str | None:
    token = cookies.get(COOKIE, "")
    return token if _TOKEN.fullmatch(token) else None


def _marking_browsers(app: ASGIApp) -> ASGIApp:
    """The server sets the cookie, since Safari drops one that a script sets within a week."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope) if scope.get("method") == "GET" else None
        if not request or "text/html" not in request.headers.get("accept", "") or keeps_nothing():
            await app(scope, receive, send)
            return
        token = token_in(request.cookies) or secrets.token_urlsafe(32)
        # Were it Strict, a link from another site would arrive without it, and get a new one.
        cookie = f"{COOKIE}={token}; Max-Age={_COOKIE_SECONDS}; Path=/; HttpOnly; SameSite=Lax"
        secure = "; Secure" if request.url.scheme == "https" else ""

        async def send_marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.append("set-cookie", cookie + secure)
                headers["cache-control"] = "private, no-cache"
            await send(message)

        await app(scope, receive, send_marked)

    return serve


def _after_warming(app: ASGIApp) -> ASGIApp:
    """No page runs meanwhile: two threads that import one library can each find it half made."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and _warming.is_alive():
            await asyncio.to_thread(_warming.join)
        await app(scope, receive, send)

    return serve


MIDDLEWARE = [Middleware(_marking_browsers), Middleware(_after_warming)]


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    if not st.get_option("server.headless"):
        Thread(target=webbrowser.open, args=[_address()], daemon=True).start()
    _warming.start()
    yield


def _address() -> str:
    host = st.get_option("server.address") or "localhost"
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host = f"[{host}]" if ":" in host else host
    return f"{scheme}://{host}:{st.get_option('server.port')}/{st.get_option('server.baseUrlPath')}"
