#!/usr/bin/env bash
# One run on GPU nodes, a rank to a GPU, for as many starts as it takes. Not yet tried on a GPU.
#   sbatch --nodes=2 --gres=gpu:4 --ntasks-per-node=4 gpu.sbatch run SCENARIO -o DIR [FLAG]...
#   sbatch gpu.sbatch resume DIR [FLAG]...
#SBATCH --job-name=throng-gpu
#SBATCH --gres=gpu:1 --ntasks-per-node=1
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120 --requeue --open-mode=append

# sbatch runs a copy of this file, so ask where the original is.
submitted=$(squeue --noheader --jobs="${SLURM_JOB_ID:?submit this with sbatch}" --format=%o)
[[ $submitted == /* ]] || submitted=${SLURM_SUBMIT_DIR-}/$submitted
set -e
# shellcheck source=jobs/throng-job.sh
source "${THRONG_JOBS:-$(dirname "${submitted%%.sbatch*}")}/throng-job.sh"

# Not `auto`, with which a job would hold its GPUs and compute without them.
simulate "${1-}" --backend cuda "${@:2}"
