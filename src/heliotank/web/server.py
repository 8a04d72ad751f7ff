"""The application, and serving it."""

import socket
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import anyio
import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles

from heliotank.errors import InputError
from heliotank.files.shipped import DATA
from heliotank.simulation import simulate
from heliotank.studies.workers import cores
from heliotank.version import VERSION
from heliotank.web import api, views
from heliotank.web.guard import LOOPBACK, OwnPagesOnly, TooLarge
from heliotank.web.uploads import Uploads


def create_app(hosts: Sequence[str] = ()) -> FastAPI:
    """Make the application, which answers to the loopback names and to `hosts`."""
    # FastAPI's own pages of documentation load scripts from a CDN, so only the schema is served.
    app = FastAPI(title="Heliotank", version=VERSION, docs_url=None, redoc_url=None)
    app.state.uploads = Uploads()
    app.state.cores = anyio.Semaphore(max(cores(), 2))
    app.add_middleware(OwnPagesOnly, hosts=[*LOOPBACK, *hosts])
    app.add_exception_handler(InputError, _refuse)
    app.add_exception_handler(RequestValidationError, _refuse)
    app.include_router(api.router)
    app.include_router(views.router)
    app.mount("/", StaticFiles(directory=Path(__file__).with_name("static"), html=True))
    return app


def _refuse(request: Request, error: Exception) -> JSONResponse:
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        error = InputError(f"{first['loc'][-1]}: {first['msg']}.", str(first["loc"][-1]))
    assert isinstance(error, InputError)
    status = 413 if isinstance(error, TooLarge) else 422
    # A browser logs every 4xx as a fault. To the page, a half-typed number is none.
    if request.headers.get("prefer") == "errors-in-body":
        status = 200
    message, field = (
        text and text.encode(errors="replace").decode() for text in (str(error), error.key)
    )
    return JSONResponse({"error": message, "field": field}, status, {"Heliotank-Refused": "true"})


def serve(host: str, port: int, hosts: Sequence[str], announce: Callable[[str], None]) -> None:
    """Serve until interrupted. `announce` is given the address once the engine is ready."""
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Try another --port."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    with listener, suppress(KeyboardInterrupt):
        simulate(DATA / "scenarios" / "apartments.toml")
        announce(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}")
        config = uvicorn.Config(
            create_app([host, *hosts]), log_level="warning", timeout_graceful_shutdown=2
        )
        uvicorn.Server(config).run([listener])
