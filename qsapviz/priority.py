"""Let background work give way to pages, as far as each system allows."""

import contextlib
import ctypes
import os
import sys
import threading

# Windows's own numbers for the caller, a thread's THREAD_PRIORITY_BELOW_NORMAL and IDLE_PRIORITY_CLASS.
_THIS_THREAD, _BELOW_NORMAL = ctypes.c_void_p(-2), -1
_THIS_PROCESS, _IDLE = ctypes.c_void_p(-1), 0x40


def lower_thread() -> None:
    """macOS is left alone: a lower class of service there would move the work to the slow cores."""
    with contextlib.suppress(OSError):
        if sys.platform == "linux":
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)
        elif sys.platform == "win32":
            ctypes.windll.kernel32.SetThreadPriority(_THIS_THREAD, _BELOW_NORMAL)


def lower_process() -> None:
    with contextlib.suppress(OSError):
        if sys.platform == "win32":
            ctypes.windll.kernel32.SetPriorityClass(_THIS_PROCESS, _IDLE)
        else:
            os.nice(19)
