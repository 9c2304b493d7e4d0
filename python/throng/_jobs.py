"""Runs a job of the library on a thread of its own, which leaves the caller's free to take Ctrl-C,
to show progress and to give warnings."""
import collections
import sys
import threading
from typing import Any, Callable, Optional, Union

from . import _library as c

# True or False shows it on standard error or not, and None does so on a terminal.
Progress = Union[Callable[[str, float], object], bool, None]

_INTERVAL = 0.1  # seconds between looks at the job


class _Line:
    """One line of progress, which is rewritten."""

    def __init__(self) -> None:
        self._width = 0

    def show(self, task: str, fraction: float) -> None:
        line = f"{task} {fraction:4.0%}"
        print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
        self._width = len(line)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = 0


class _Job:
    def __init__(self, work: Callable[[c.JobDef], Any], device: Optional[str]) -> None:
        self.latest: Optional[tuple[str, float]] = None
        self.warnings: collections.deque[str] = collections.deque()
        self.is_cancelled = False
        self.ended = threading.Event()
        self.result: Any = None
        self.failure: Optional[BaseException] = None
        definition = c.lib.thr_default_job_def()
        definition.device = c.text(device, "device")
        definition.progress = c.Progress(self._note_progress)
        definition.warning = c.Warn(self._note_warning)
        self.thread = threading.Thread(target=self._run, args=(work, definition), name="throng")

    def _note_progress(self, task: bytes, fraction: float, _: object) -> bool:
        self.latest = task.decode(errors="replace"), fraction
        return not self.is_cancelled

    def _note_warning(self, message: bytes, _: object) -> None:
        self.warnings.append(message.decode(errors="replace"))

    def _run(self, work: Callable[[c.JobDef], Any], definition: c.JobDef) -> None:
        try:
            self.result = work(definition)
        except BaseException as failure:
            self.failure = failure
        self.ended.set()


def run(work: Callable[[c.JobDef], Any], device: Optional[str], progress: Progress) -> Any:
    """Any exception on the caller's thread cancels the job, and is raised once that has ended."""
    job, line = _Job(work, device), _Line()
    if progress is None:
        progress = sys.stderr is not None and sys.stderr.isatty()
    show = progress if callable(progress) else line.show if progress else None
    job.thread.start()
    try:
        has_ended = False
        while not has_ended:
            has_ended = job.ended.wait(_INTERVAL)
            while job.warnings:
                line.clear()
                c.warn(job.warnings.popleft())
            if show and job.latest:
                show(*job.latest)
    finally:
        job.is_cancelled = True
        job.thread.join()
        line.clear()
    # The job is in a cycle with its callbacks, and should not keep the result until that is found.
    result, job.result = job.result, None
    if job.failure:
        raise job.failure
    return result
