# Completes throng.

# Whether the command is one of the arguments. A file may be named like a command.
function __throng_is
    contains -- (commandline -opc)[2] $argv
end

set -l first 'test (count (commandline -opc)) = 1'
set -l keys seed model.name model.calibration routing time.limit time.step output.fps

complete -c throng -f
complete -c throng -n $first -a run -d 'Simulate a scenario and write the results'
complete -c throng -n $first -a resume -d 'Continue a run from its checkpoint'
complete -c throng -n $first -a check -d 'Validate a scenario and estimate its memory'
complete -c throng -n $first -a study -d 'Run variants with many seeds and compare them'
complete -c throng -n $first -a report -d 'Write the report of a run or study again'
complete -c throng -n $first -a sketch -d 'Draw guidance for the running crowd'
complete -c throng -n $first -a bench -d 'Time some steps and count their messages'
complete -c throng -n $first -l version -d 'Show the version'
complete -c throng -l help -d 'Show the commands and flags'

complete -c throng -n '__throng_is run check study sketch bench' -F
complete -c throng -n '__throng_is report resume' -a '(__fish_complete_directories)'
complete -c throng -n '__throng_is run check study sketch bench' -l set -x -a (string join ' ' $keys=) -d 'Change the scenario'
complete -c throng -n '__throng_is run resume study sketch bench' -l threads -x -d 'Threads for each rank'
complete -c throng -n '__throng_is run study' -s o -x -a '(__fish_complete_directories)' -d 'The directory of results'
complete -c throng -n '__throng_is run resume study bench' -l backend -x -a 'auto cpu cuda' -d 'Where to compute'
complete -c throng -n '__throng_is run study' -l force -d 'Replace earlier results'
complete -c throng -n '__throng_is sketch' -l port -x -d 'The port of the page'
complete -c throng -n '__throng_is check' -l plot -d 'Draw the scenario'
complete -c throng -n '__throng_is study' -l seeds -x -d 'Use the seeds 1 to N'
complete -c throng -n '__throng_is study' -l part -x -d 'Do share K/N of the study'
complete -c throng -n '__throng_is study' -l ranks-per-run -x -d 'Ranks that share each run'
complete -c throng -n '__throng_is run resume study' -l checkpoint-every -x -d 'The time between checkpoints'
complete -c throng -n '__throng_is run resume study' -l wall-time -x -d 'Stop at a checkpoint within that time'
complete -c throng -n '__throng_is run resume' -l stop-at -x -d 'Stop at that simulated time'
complete -c throng -n '__throng_is run resume study bench' -l rebalance -x -a 'auto off' -d 'When to deal the tiles anew'
complete -c throng -n '__throng_is bench' -l people -x -d 'People in the built-in site'
complete -c throng -n '__throng_is bench' -l model -x -a '(throng --help 2>/dev/null | string replace -f "Models: " "" | string split " ")' -d 'The model'
complete -c throng -n '__throng_is bench' -l steps -x -d 'Steps to measure'
complete -c throng -n '__throng_is bench' -l warm-up -x -d 'Steps before those'
complete -c throng -n '__throng_is bench' -l csv -r -F -d 'Add a row to this file'
