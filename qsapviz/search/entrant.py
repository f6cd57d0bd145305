"""The snapshot of a bound from beyond the paper."""

from typing import Any

Found = Any
