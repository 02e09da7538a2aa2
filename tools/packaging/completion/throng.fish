# Completes throng. The build fills in the commands, flags, keys and models from the program's tables.

function __throng_needs_command
    test (count (commandline -opc)) = 1
end

# Whether the command is one of the arguments. A file may be named like a command.
function __throng_is
    contains -- (commandline -opc)[2] $argv
end

function __throng_models
    string split ' ' '@MODELS@'
end

# Offers keys, and after the equals sign their choices. NAME stands for the name of a list's item.
function __throng_settings
    set -l typed (commandline -ct | string replace -r -- '^--set=' '')
    set -l settings '@KEYS@'
    if string match -q -- '*=*' "$typed"
        set settings '@CHOICES@'
    end
    for setting in (string split ' ' $settings)
        if not set -l parts (string split -m 1 NAME $setting)
            echo $setting
        else if set -l item (string match -r -- "^\Q$parts[1]\E[^.]*(?=\.)" "$typed")
            echo $item$parts[2]
        else
            echo $parts[1]
        end
    end
end

complete -c throng -f
# @FISH_COMMANDS@
# @FISH_FLAGS@
