"""A page that holds its own browser code, and so needs no server and makes no request."""

import html

from qsapviz.views.bundle import bundle

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ margin: 0; background: light-dark(#ffffff, #0e1117); font-family: system-ui, sans-serif; }}
{css}{style}</style>
</head>
<body>
{body}
<script type="module">
{js}
{script}
</script>
</body>
</html>
"""


def offline_page(title: str, module: str, body: str, script: str, style: str = "") -> str:
    """Only the title is escaped. ``script`` runs after ``module`` and what it imports are in ``modules``."""
    js, css = bundle(module)
    return _PAGE.format(title=html.escape(title), css=css, style=style, body=body, js=js, script=script)
