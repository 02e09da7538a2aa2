#!/usr/bin/env bash
# One run on CPU nodes, a rank to a task, for as many starts as it takes.
#   sbatch --nodes=4 --ntasks-per-node=32 cpu.sbatch run SCENARIO -o DIR [FLAG]...
#   sbatch --ntasks=16 cpu.sbatch resume DIR [FLAG]...
#SBATCH --job-name=throng
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120 --requeue --open-mode=append

# sbatch runs a copy of this file, so ask where the original is.
submitted=$(squeue --noheader --jobs="${SLURM_JOB_ID:?submit this with sbatch}" --format=%o)
[[ $submitted == /* ]] || submitted=${SLURM_SUBMIT_DIR-}/$submitted
set -e
# shellcheck source=jobs/throng-job.sh
source "${THRONG_JOBS:-$(dirname "${submitted%%.sbatch*}")}/throng-job.sh"

simulate "${1-}" --backend cpu "${@:2}"
