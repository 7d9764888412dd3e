# A Snakemake 7 profile that submits each shard to Slurm. Add your --partition and --account to the command.
cluster: sbatch --parsable --job-name=robustalign --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
cluster-status: status
cluster-cancel: scancel
jobs: 50
latency-wait: 60
default-resources:
  - mem_mb=5000
  - runtime=720
