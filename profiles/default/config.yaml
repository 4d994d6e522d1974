# Snakemake applies these options to every run.
rerun-incomplete: true  # An interrupted run resumes.
nolock: true            # workflow/rules/hooks.smk holds a lock that a killed run cannot leave behind.
scheduler: greedy       # The default solver costs more time than it saves on so few jobs.
default-resources:
  processors: 1         # See workflow/rules/hooks.smk.
  runtime: 60           # minutes, for a cluster
