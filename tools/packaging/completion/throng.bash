# shellcheck shell=bash
# Completes throng. Needs the package bash-completion, which loads this file on first use.

_throng_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$cur")
}

# Fails if the word before is not a flag that takes a value.
_throng_value() {
    case $prev in
    -o) _filedir -d ;;
    --backend) _throng_offer 'auto cpu cuda' ;;
    --rebalance) _throng_offer 'auto off' ;;
    --model) _throng_offer "$("${words[0]}" --help 2>/dev/null | sed -n 's/^Models: //p')" ;;
    --csv) _filedir csv ;;
    --people | --steps | --warm-up) ;;
    --set)
        _throng_offer 'seed= model.name= model.calibration= routing= time.limit= time.step= output.fps='
        compopt -o nospace
        ;;
    --plot) # its file may be left out
        [[ $cur != -* ]] || return 1
        _filedir '@(svg|yaml|yml|json)'
        ;;
    --threads | --port | --seeds | --part | --ranks-per-run | --checkpoint-every | --wall-time | --stop-at) ;;
    *) return 1 ;;
    esac
}

_throng() {
    # shellcheck disable=SC2034 # _init_completion sets them all
    local cur prev words cword split flags
    local running='--threads --backend --checkpoint-every --wall-time --rebalance'
    _init_completion -s || return
    if ((cword == 1)); then
        _throng_offer 'run resume check study report sketch bench --help --version'
        return
    fi
    case ${words[1]} in
    run) flags="-o --set --force --stop-at $running" ;;
    resume) flags="--stop-at $running" ;;
    check) flags='--set --plot' ;;
    study) flags="-o --set --force --seeds --part --ranks-per-run $running" ;;
    report) flags='' ;;
    sketch) flags='--set --threads --port' ;;
    bench) flags='--set --threads --backend --rebalance --people --model --steps --warm-up --csv' ;;
    *) return ;;
    esac
    if _throng_value; then
        return
    elif [[ $cur == -* ]]; then
        _throng_offer "$flags --help"
    elif [[ ${words[1]} == report || ${words[1]} == resume ]]; then
        _filedir -d
    else
        _filedir '@(yaml|yml|json)'
    fi
}

complete -F _throng throng
