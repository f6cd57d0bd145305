"""Moved to ``qsapviz.formats.text.document``."""

from qsapviz.formats.text.document import ROLES, Role, role_of

__all__ = ["ROLES", "Role", "role_of"]
