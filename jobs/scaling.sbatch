#!/usr/bin/env bash
# A scaling sweep on 1, 2, 4 and so on up to all of the job's tasks. The flags are those of
# `throng-scaling run`. A new start keeps what has been measured.
#   sbatch --nodes=4 --ntasks-per-node=32 scaling.sbatch -o DIR [FLAG]...
#SBATCH --job-name=throng-scaling
#SBATCH --exclusive
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120 --requeue --open-mode=append

# sbatch runs a copy of this file, so ask where the original is.
submitted=$(squeue --noheader --jobs="${SLURM_JOB_ID:?submit this with sbatch}" --format=%o)
[[ $submitted == /* ]] || submitted=${SLURM_SUBMIT_DIR-}/$submitted
set -e
# shellcheck source=jobs/throng-job.sh
source "${THRONG_JOBS:-$(dirname "${submitted%%.sbatch*}")}/throng-job.sh"

scaling=$(find_program THRONG_SCALING throng-scaling .venv/bin)
counts=()
for ((count = 1; count < ranks; count *= 2)); do
    counts+=("$count")
done

directory=
flags=()
force=()
while (($#)); do
    case $1 in
    -o) directory=${2-} && shift ;;
    --force) force=(--force) ;;
    *) flags+=("$1") ;;
    esac
    shift || break
done
need_directory

begin "To go on, submit it again without --force."
if has_written "$directory/bench.csv"; then
    force=()
fi
# A sweep has no checkpoints: the warning ends it, and the point under way is measured again.
supervise "$scaling" run -o "$directory" --throng "$throng" --ranks "${counts[@]}" "$ranks" \
    --threads "$threads" --launcher "${launcher[*]@Q} -n {ranks}" "${force[@]}" "${flags[@]}"
