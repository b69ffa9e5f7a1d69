"""Commands and builds that run in the test's own process, which saves starting Python and its imports."""

import io
import os
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from unittest.mock import DEFAULT, patch

from reportgen import cli
from reportgen.batch import build
from reportgen.batch.produce import produce


def without_workers():
    """Return a context in which a build works its cases out in this process."""
    return patch.object(build, "run_jobs", lambda jobs, *_: (pair for pair in enumerate(map(produce, jobs))))


def run_command(*arguments, cwd=".", env=()):
    """Run `reportgen` like `tests.support.cli`, but in this process. `env` is added to the environment."""
    argv = ["reportgen", *map(str, arguments)]
    with (
        patch.object(sys, "argv", argv),
        patch.dict(os.environ, env),
        patch.multiple(cli, gc=DEFAULT, atexit=DEFAULT),
        chdir(cwd),
        redirect_stdout(io.StringIO()) as stdout,
        redirect_stderr(io.StringIO()) as stderr,
    ):
        try:
            cli.main()
        except SystemExit as ending:
            return subprocess.CompletedProcess(argv, ending.code, stdout.getvalue(), stderr.getvalue())
    raise AssertionError("a command always ends with an exit code")
