"""The `mspec` command.

`commands` lists every command, and `options` has what they share. `editing` has `fmt` and `lsp`, and `reviewing` has
`diff` and `verify`. `examples`, `exporting`, `watching` and `progress` serve `new`, `export`, `--watch` and long runs.
"""

import gc
import io
import sys

from spec_engine.tuning import tune_process


def main() -> None:
    # A Windows console or a pipe may lack a character that a spec uses.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    tune_process()
    try:
        from spec_engine.cli.commands import app

        app(prog_name="mspec")
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        # The process is ending, so collecting its objects would only take time.
        gc.freeze()
