"""Finding the command and running it, with its progress and messages."""

from __future__ import annotations

import os
import queue
import re
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

COMMAND_SETTING = "KOHORTA_COMMAND"
WHERE_TO_SET = "Settings > Options > Processing > Providers > Kohorta"
HOW_TO_INSTALL = (
    "Unpack Kohorta's archive for your system, such as kohorta-VERSION-windows-amd64.zip, anywhere, and choose the "
    f"file kohorta in it under {WHERE_TO_SET}. Or install its wheel, with `pip install kohorta-VERSION-....whl`, "
    "or build it from its source, with `cargo install --locked --path .`."
)
PROGRESS = re.compile(r"progress: (\d+)% (.*)")
# Where a task starts on the bar, and how much of the bar it has. Reading comes before, and layers and maps after.
PROJECTING = (10, 40)
WRITING = (50, 35)
WRONG_USAGE = 2
SECONDS_BETWEEN_LOOKS = 0.1


def find_command() -> str:
    chosen: str | None = ProcessingConfig.getSetting(COMMAND_SETTING)
    if chosen:
        if found := shutil.which(chosen):
            return found
        raise QgsProcessingException(f"{chosen}, which is chosen under {WHERE_TO_SET}, is no program. {HOW_TO_INSTALL}")
    # A program that is started from the desktop does not get the terminal's PATH.
    usual = [Path.home() / ".local" / "bin", Path.home() / ".cargo" / "bin", Path("/usr/local/bin")]
    if found := shutil.which("kohorta", path=os.pathsep.join([*os.get_exec_path(), *map(str, usual)])):
        return found
    raise QgsProcessingException(f"The command kohorta was not found. {HOW_TO_INSTALL}")


def run_command(arguments: list[str], feedback: QgsProcessingFeedback) -> None:
    """Raises unless it has succeeded, so also when it is cancelled."""
    command = [find_command(), *arguments, "--progress"]
    feedback.pushCommandInfo(subprocess.list2cmdline(command))
    feedback.setProgressText("Reading the project")
    with tempfile.TemporaryFile() as summary, start(command, summary) as process:
        assert process.stderr
        failure = relay(lines_until_cancelled(process.stderr, feedback), feedback)
        if feedback.isCanceled():
            process.kill()
        status = process.wait()
        if status != 0 and feedback.isCanceled():
            raise QgsProcessingException("Cancelled.")
        if status != 0:
            hint = "\nThe command may be older than this plugin." if status == WRONG_USAGE else ""
            raise QgsProcessingException((failure or f"The command ended with the status {status}.") + hint)
        summary.seek(0)
        feedback.pushConsoleInfo(summary.read().decode("utf-8", "replace"))


def start(command: list[str], summary: IO[bytes]) -> subprocess.Popen[bytes]:
    # Those of QGIS's own Python would break a command that came with the wheel.
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "PYTHONPATH")}
    try:
        return subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=summary,
            stderr=subprocess.PIPE,
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise QgsProcessingException(f"{command[0]} cannot be started: {error}. {HOW_TO_INSTALL}") from error


def lines_until_cancelled(stream: IO[bytes], feedback: QgsProcessingFeedback) -> Iterator[str]:
    """Read on another thread, since Windows cannot wait on a pipe for a limited time."""
    lines: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()

    def read() -> None:
        try:
            for line in stream:
                lines.put(line)
        except ValueError:  # It was closed after a cancellation.
            pass
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    while not feedback.isCanceled():
        try:
            line = lines.get(timeout=SECONDS_BETWEEN_LOOKS)
        except queue.Empty:
            continue
        if line is None:
            return
        yield line.decode("utf-8", "replace").rstrip()


def relay(lines: Iterator[str], feedback: QgsProcessingFeedback) -> str:
    """Shows progress and warnings, and gives the error, if there is one."""
    failure: list[str] = []
    last_task = ""
    for line in lines:
        if failure or line.startswith("error: "):
            failure.append(line.removeprefix("error: "))
        elif progress := PROGRESS.fullmatch(line):
            percent, task = progress.groups()
            start, share = WRITING if task.startswith("Writing") else PROJECTING
            feedback.setProgress(max(feedback.progress(), start + share * int(percent) / 100))
            if task != last_task:
                feedback.setProgressText(task)
            last_task = task
        elif line:
            feedback.pushWarning(line.removeprefix("warning: "))
    return "\n".join(failure)
