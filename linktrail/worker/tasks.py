"""The work of the two tasks."""

from linktrail.errors import Failure
from linktrail.printable import counted, escape
from linktrail.worker.attempt import Attempt
from linktrail.worker.command import Workplace
from linktrail.worker.jobs import Job
from linktrail.worker.results import Results
from linktrail.worker.scratch import scratch_folder

_MOST_CAUSES = 10
_WHY_DOWNLOAD = "OpenRelik's preview shows only its source. A text report can be read there."


class NothingRead(Failure):
    """No input of a task gave a result."""


def _finish(job: Job, results: Results) -> str:
    if results.outputs or job.choices.keep_going:
        return results.encoded()
    results.withdraw_logs()
    raise NothingRead("\n".join(results.failures[:_MOST_CAUSES]) or "the task has no input file")


def timeline(job: Job, attempt: Attempt) -> str:
    """Make a timeline of each input by itself, so that hosts stay apart and fail alone."""
    results = Results(job, attempt.lease)
    file_type = "csv" if job.choices.csv else "jsonl"
    with scratch_folder() as scratch:
        workplace = Workplace(scratch, job.inputs, job.choices, attempt.tick)
        for number, each in enumerate(workplace.inputs, 1):
            attempt.begin_step(input=f"{number} of {len(workplace.inputs)}: {escape(each.name)}")
            outcome = workplace.run("timeline", [each], file_type)
            results.add_outcome(each.name, outcome)
            if outcome.output:
                results.add_output(
                    name=f"{each.name}.{file_type}",
                    content=workplace.lines(outcome.output),
                    data_type=f"linktrail:timeline:{file_type}",
                    source_file_id=each.file.get("id"),
                )
    return _finish(job, results)


def report(job: Job, attempt: Attempt) -> str:
    """Make one report of all inputs."""
    results = Results(job, attempt.lease)
    file_type = "txt" if job.choices.text else "html"
    name = f"linktrail-report.{file_type}"
    with scratch_folder() as scratch:
        workplace = Workplace(scratch, job.inputs, job.choices, attempt.tick)
        selection = job.choices.selection
        more = [f"--selection={workplace.take_input(selection).source}"] if selection else []
        if workplace.inputs:
            attempt.begin_step(input=counted(len(workplace.inputs), "file"))
            outcome = workplace.run("report", workplace.inputs, file_type, *more)
            results.add_outcome(name, outcome)
            if outcome.output:
                results.add_output(
                    name=name,
                    content=workplace.lines(outcome.output),
                    data_type=f"linktrail:report:{file_type}",
                )
                if not job.choices.text:
                    results.add_remark(f"Download {name} to open it: {_WHY_DOWNLOAD}")
    return _finish(job, results)
