#compdef throng
# The build fills in the commands, flags, keys and models from the program's tables.

_throng_models() {
  compadd @MODELS@
}

# Offers keys, and after the equals sign their choices. NAME stands for the name of a list's item.
_throng_settings() {
  local settings='@KEYS@' suffix='' setting list
  local -a offers
  if [[ $PREFIX == *=* ]]; then
    settings='@CHOICES@' suffix=' '
  fi
  for setting in ${=settings}; do
    if [[ $setting == *.NAME.* ]]; then
      list=${setting%%NAME.*}
      if [[ $PREFIX == $list*.* ]]; then
        setting=$list${${PREFIX#$list}%%.*}${setting#*NAME}
      else
        setting=$list
      fi
    fi
    offers+=($setting)
  done
  compadd -Q -S "$suffix" -a offers
}

local files='_files -g "*.(#i)(yaml|yml|json)(-.)"' directories='_files -/'
local -a commands=(
  # @ZSH_COMMANDS@
)

if ((CURRENT == 2)); then
  # @ZSH_FIRST_WORDS@
  return
fi
shift words
((CURRENT--))
case $words[1] in
  # @ZSH_FLAGS@
esac
