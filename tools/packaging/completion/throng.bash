# shellcheck shell=bash
# Completes throng. It needs the package bash-completion, which loads this file on first use.
# The build fills in the commands, flags, keys and models from the program's tables.

_throng_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$cur")
}

_throng_models() {
    _throng_offer '@MODELS@'
}

# Offers keys, and after the equals sign their choices. NAME stands for the name of a list's item.
_throng_settings() {
    local settings setting list name
    if [[ $cur == *=* ]]; then
        read -ra settings <<<'@CHOICES@'
    else
        read -ra settings <<<'@KEYS@'
        compopt -o nospace
    fi
    for setting in "${settings[@]}"; do
        if [[ $setting == *.NAME.* ]]; then
            list=${setting%%NAME.*}
            name=${cur#"$list"}
            if [[ $cur == "$list"*.* ]]; then
                setting=$list${name%%.*}${setting#*NAME}
            else
                setting=$list
            fi
        fi
        # Readline replaces only what follows the last equals sign.
        [[ $setting != "$cur"* ]] || COMPREPLY+=("${setting#"${cur%"${cur##*=}"}"}")
    done
}

# Offers the values of the flag before the word. It fails if the word need not be such a value.
_throng_value() {
    case $prev in
    # @BASH_VALUES@
    *) return 1 ;;
    esac
}

_throng() {
    # shellcheck disable=SC2034 # _init_completion sets them all
    local cur prev words cword split flags='' operand
    _init_completion -s || return
    if ((cword == 1)); then
        _throng_offer '@BASH_FIRST_WORDS@'
        return
    fi
    case ${words[1]} in
    # @BASH_COMMANDS@
    esac
    if [[ -z $flags ]] || _throng_value; then
        return
    elif [[ $cur == -* ]]; then
        _throng_offer "$flags"
    elif [[ $operand == directory ]]; then
        _filedir -d
    else
        _filedir '@(yaml|yml|json)'
    fi
}

complete -F _throng throng
