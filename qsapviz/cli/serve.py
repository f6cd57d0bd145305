"""``app``: start the server."""

import os
from typing import Annotated

import typer


def serve(
    host: Annotated[
        str, typer.Option(help="The address to listen on; 0.0.0.0 serves a class.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to listen on.")] = 8501,
    public: Annotated[
        bool,
        typer.Option(
            "--public",
            help="Limit instances, jobs, memory and visitors to what 2 GB can hold. QSAPVIZ_PUBLIC=1 does the same.",
        ),
    ] = False,
) -> None:
    """Start the app."""
    if public:
        os.environ["QSAPVIZ_PUBLIC"] = "1"
    from qsapviz.ui.serving import server

    server.serve(host, port)
