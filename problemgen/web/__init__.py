"""The site: pages over the jobs in `problemgen.workflow`, a blueprint for each audience."""
