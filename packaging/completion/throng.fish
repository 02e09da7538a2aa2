# Completes throng.

# Whether the command is one of the arguments. A file may be named like a command.
function __throng_is
    contains -- (commandline -opc)[2] $argv
end

set -l first 'test (count (commandline -opc)) = 1'
set -l keys seed model.name model.calibration routing time.limit time.step output.fps

complete -c throng -f
complete -c throng -n $first -a run -d 'Simulate a scenario and write the results'
complete -c throng -n $first -a check -d 'Validate a scenario and estimate its memory'
complete -c throng -n $first -a sketch -d 'Draw guidance for the running crowd'
complete -c throng -n $first -l version -d 'Show the version'
complete -c throng -l help -d 'Show the commands and flags'

complete -c throng -n '__throng_is run check sketch' -F
complete -c throng -n '__throng_is run check sketch' -l set -x -a (string join ' ' $keys=) -d 'Change the scenario'
complete -c throng -n '__throng_is run sketch' -l threads -x -d 'Threads for each rank'
complete -c throng -n '__throng_is run' -s o -x -a '(__fish_complete_directories)' -d 'The directory of results'
complete -c throng -n '__throng_is run' -l backend -x -a 'auto cpu cuda' -d 'Where to compute'
complete -c throng -n '__throng_is run' -l force -d 'Replace earlier results'
complete -c throng -n '__throng_is sketch' -l port -x -d 'The port of the page'
