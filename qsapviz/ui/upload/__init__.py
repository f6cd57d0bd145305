"""Opening and saving files."""

from qsapviz.ui.upload.mapping import own_mapping
from qsapviz.ui.upload.opening import upload_panel
from qsapviz.ui.upload.saving import save_panel

__all__ = ["own_mapping", "save_panel", "upload_panel"]
