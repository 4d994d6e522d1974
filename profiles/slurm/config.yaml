# For a Slurm cluster: snakemake --profile profiles/slurm, or csci run --profile slurm.
# Add your site's names with --default-resources slurm_account=... slurm_partition=... runtime=60
# Downloads run on the submitting host, since their rules are local ones.
executor: slurm
jobs: 32
local-cores: 2
latency-wait: 60  # seconds for a finished job's files to show on a network file system
retries: 1        # A second attempt asks for twice the memory. Downloads are never repeated.
