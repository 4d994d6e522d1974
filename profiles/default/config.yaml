# Snakemake applies these options to every run.
rerun-incomplete: true  # An interrupted run resumes.
nolock: true            # workflow/rules/running.smk holds a lock that a killed run cannot leave behind.
rerun-triggers: mtime   # Receipts beside the results see changes of settings, code and files.
scheduler: greedy       # The default solver costs more time than it saves on so few jobs.
default-resources:
  processors: 1         # See workflow/rules/running.smk.
  runtime: 60           # minutes, for a cluster
