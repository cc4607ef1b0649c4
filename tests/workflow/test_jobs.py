"""Long jobs behind the instructor's pages."""

from problemgen.workflow.instructor.jobs import Job, Jobs


def test_a_job_that_cannot_start_ends_with_an_error(caplog):
    job = Job("", "hw", "Grading", None)
    Jobs(after_each=lambda: None).start(job, lambda progress: "A lambda cannot be pickled.")
    job.ended.wait()
    assert "something went wrong" in str(job.error)
    assert "pickle" in caplog.text
