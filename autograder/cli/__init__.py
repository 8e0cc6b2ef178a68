"""The `autograder` command. Each sub-command imports its heavy parts only when it runs."""

import contextlib
import gc
import io
import os
import sys
from typing import Annotated, cast

import typer

from autograder import __version__
from autograder.errors import AutograderError

from . import authoring, classroom, data, desk, grade, gradescope, init, release

app = typer.Typer(
    help="Grade the course's homework with the student's code confined.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(init.init)
app.command()(grade.grade)
classroom.register(app)
app.command()(desk.mark)
release.register(app)
app.command()(gradescope.gradescope)
app.command()(authoring.new)
app.command("list")(authoring.list_assignments)
app.command()(authoring.audit)
app.command()(authoring.stubs)
app.add_typer(data.app, name="data")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def _collect_garbage_seldom() -> None:
    """Python's default costs a tenth of a short run. The first collection waits longest, since
    the imports make many objects and no garbage."""
    gc.set_threshold(400_000)
    gc.callbacks.append(lambda *_: gc.set_threshold(50_000))


def main() -> None:
    # The matrices here are small; a pool of threads only slows the start and fights the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # To look for plugins reads every installed package's metadata, and one could change the cases.
    os.environ.setdefault("HYPOTHESIS_NO_PLUGINS", "1")
    _collect_garbage_seldom()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="autograder")
    except (AutograderError, OSError) as error:
        from autograder.common.show import printable

        print(f"autograder: {printable(str(error))}", file=sys.stderr)
        sys.exit(getattr(error, "exit_code", AutograderError.exit_code))
    except Exception:
        # Python's own exit code, 1, would read as "scored under --fail-under".
        import traceback

        traceback.print_exc()
        print("autograder: this is a bug in the autograder, not a grade.", file=sys.stderr)
        sys.exit(AutograderError.exit_code)
    finally:
        gc.freeze()  # spares the interpreter its last collections, a tenth of a short run


def run() -> None:
    """`main`, for a process that ends with it. `grade` is short, so its start and end count."""
    if sys.argv[1:2] != ["grade"]:
        return main()
    app.registered_commands = [c for c in app.registered_commands if c.callback is grade.grade]
    app.registered_groups = []
    try:
        main()
    except SystemExit as stop:
        # `grade` has closed all that it opened. To free each module would take 25 ms more.
        with contextlib.suppress(OSError, TypeError):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(cast(int, stop.code))
        raise
