"""Let background work give way to pages, as far as each system allows."""

import contextlib
import ctypes
import os
import sys
import threading

# Windows's own numbers for the calling thread and THREAD_PRIORITY_BELOW_NORMAL.
_THIS_THREAD, _BELOW_NORMAL = ctypes.c_void_p(-2), -1


def lower_thread() -> None:
    """macOS is left alone: a lower class of service there would move the work to the slow cores."""
    with contextlib.suppress(OSError):
        if sys.platform == "linux":
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)
        elif sys.platform == "win32":
            ctypes.windll.kernel32.SetThreadPriority(_THIS_THREAD, _BELOW_NORMAL)
