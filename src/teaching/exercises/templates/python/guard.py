"""Runs a pass so that it can start no other program. Do not edit it: the marker's copy is used.

Otherwise a pass could start passlab itself, and copy the answers from it.
"""

from __future__ import annotations

import os
import runpy
import sys
import traceback

SUPPORT = ("guard.py", "passlab.py", "visitor.py")
FORBIDDEN = ("subprocess.", "os.exec", "os.spawn", "os.posix_spawn", "os.system", "os.startfile")

# Landlock's system calls have these numbers on all the usual processors.
CREATE_RULESET, RESTRICT_SELF, EXECUTE, NO_NEW_PRIVILEGES = 444, 446, 1, 38


def forbid_by_kernel() -> None:
    """Gives up the right to execute any file. This works wherever `passlab grade` can confine."""
    try:
        import ctypes
    except ImportError:
        return  # This Python was built without it, so only the hook applies.

    system, word = ctypes.CDLL(None), ctypes.c_long
    rights = ctypes.c_uint64(EXECUTE)
    ruleset = system.syscall(word(CREATE_RULESET), ctypes.byref(rights), word(8), word(0))
    if ruleset >= 0:
        system.prctl(NO_NEW_PRIVILEGES, word(1), word(0), word(0), word(0))
        if system.syscall(word(RESTRICT_SELF), word(ruleset), word(0)) != 0:
            sys.exit("guard.py: the kernel refused to restrict the pass")


def forbid_by_hook(event: str, _: tuple[object, ...]) -> None:
    """Ends the pass at once, so that it cannot hide the attempt from the marker."""
    if event.startswith((*FORBIDDEN, "ctypes.")):
        os.write(2, f"guard.py: a pass may not use other programs, but tried {event}\n".encode())
        os._exit(1)


def install(folder: str) -> None:
    """The suite's `prepare`: keeps the support files where no submission can change them."""
    import shutil

    for name in SUPPORT:
        shutil.copyfile(name, os.path.join(folder, name))


def run(script: str) -> None:
    if not os.path.isfile(script):
        sys.exit(f"guard.py: there is no {script}")
    sys.path[:0] = [os.path.dirname(os.path.abspath(__file__))]
    if sys.platform == "linux":
        forbid_by_kernel()
    sys.addaudithook(forbid_by_hook)
    from passlab import is_own_code

    # Only now may the submission's own modules be found.
    sys.path.insert(1, os.getcwd())
    try:
        runpy.run_path(script, run_name="__main__")
    except Exception as error:
        # Only the first lines of a failure are shown, so they must be about the student's code.
        stack = traceback.extract_tb(error.__traceback__)
        frames = [it for it in stack if is_own_code(it.filename)]
        place = [] if isinstance(error, SyntaxError) else traceback.format_list(frames[-1:])
        lines = place + traceback.format_exception_only(type(error), error)
        sys.exit("".join(lines).replace(os.getcwd() + os.sep, "").rstrip())


if __name__ == "__main__":
    if sys.argv[1] == "--install":
        install(sys.argv[2])
    else:
        run(sys.argv[1])
