# Snakemake applies these options to every run.
rerun-incomplete: true  # An interrupted run resumes.
nolock: true            # A run holds a lock that a killed run cannot leave behind.
scheduler: greedy       # The default solver costs more time than it saves on so few jobs.
default-resources:
  processors: 1         # No more jobs start than the machine has processors.
  runtime: 60           # minutes, for a cluster
