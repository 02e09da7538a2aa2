#!/usr/bin/env bash
# A study as a job array. Each task does its share of the runs, for as many starts as it takes.
#   sbatch --array=1-12 --ntasks=4 study.sbatch STUDY -o DIR [FLAG]...
#SBATCH --job-name=throng-study
#SBATCH --array=1-4
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120 --requeue --open-mode=append

# sbatch runs a copy of this file, so ask where the original is.
submitted=$(squeue --noheader --jobs="${SLURM_JOB_ID:?submit this with sbatch}" --format=%o)
[[ $submitted == /* ]] || submitted=${SLURM_SUBMIT_DIR-}/$submitted
set -e
# shellcheck source=jobs/throng-job.sh
source "${THRONG_JOBS:-$(dirname "${submitted%%.sbatch*}")}/throng-job.sh"

first=${SLURM_ARRAY_TASK_MIN:-1}
parts=${SLURM_ARRAY_TASK_COUNT:-1}
((${SLURM_ARRAY_TASK_MAX:-1} - first + 1 == parts)) ||
    refuse "give --array a range without gaps, such as 1-12; runs that have ended are not repeated"

begin "To go on, submit it again."
launch study --part "$((${SLURM_ARRAY_TASK_ID:-1} - first + 1))/$parts" "$@"
