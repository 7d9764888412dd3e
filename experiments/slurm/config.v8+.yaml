# The same profile for Snakemake 8 and later, which need PyPI's snakemake-executor-plugin-cluster-generic.
executor: cluster-generic
cluster-generic-submit-cmd: sbatch --parsable --job-name=robustalign --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
cluster-generic-status-cmd: status
cluster-generic-cancel-cmd: scancel
jobs: 50
latency-wait: 60
default-resources:
  - mem_mb=5000
  - runtime=720
