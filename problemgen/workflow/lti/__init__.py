"""The jobs that join the site to an LMS by LTI 1.3."""
