"""The start and end of the program: streams set up, and errors turned into messages and an exit status."""

import atexit
import gc
import io
import os
import sys

from generator.model.errors import ReportError
from generator.store.file_errors import file_refusal, memory_refusal

BAD_INPUT = 2
_MOST_PROBLEMS = 1_000


def main() -> None:
    from generator.cli.commands import app

    # Results are UTF-8 with plain line ends even where Windows redirects them in its own code page.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    # Nearly all objects live until the command ends, so frequent searches for garbage only cost time.
    gc.set_threshold(200_000, 20, 100)
    # Nor need they be taken apart one by one at the end, which takes seconds for a large report.
    atexit.register(gc.freeze)
    try:
        app(prog_name="iir")
    except ReportError as error:
        _fail(error)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python's last flush must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        _fail(file_refusal(error))
    except MemoryError:
        _fail(memory_refusal())


def _fail(error: ReportError) -> None:
    for problem in error.problems[:_MOST_PROBLEMS]:
        print(f"error: {problem}", file=sys.stderr)
    if len(error.problems) > _MOST_PROBLEMS:
        print(f"{len(error.problems)} errors; the first {_MOST_PROBLEMS} are shown.", file=sys.stderr)
    elif len(error.problems) > 1:
        print(f"{len(error.problems)} errors.", file=sys.stderr)
    sys.exit(BAD_INPUT)
