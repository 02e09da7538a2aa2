#compdef throng

local -a commands=(
  'run:simulate a scenario and write the results'
  'check:validate a scenario and estimate its memory'
  'sketch:draw guidance for the running crowd'
)
local keys='seed model.name model.calibration routing time.limit time.step output.fps'
local help='(- *)--help[show the commands and flags]'
local scenario='1:scenario:_files -g "*.(#i)(yaml|yml|json)(-.)"'
local setting="*--set=[change the scenario]:setting:compadd -S = $keys"
local threads='--threads=[threads for each rank]:number: '
local -a results=(
  '-o[the directory of results]:directory:_files -/'
  '--backend=[where to compute]:backend:(auto cpu cuda)'
  '--force[replace earlier results]'
)

if ((CURRENT == 2)); then
  _arguments $help '(- *)--version[show the version]' '1:command:{_describe command commands}'
  return
fi
shift words
((CURRENT--))
case $words[1] in
  run) _arguments -S $help $scenario $setting $threads $results ;;
  check) _arguments -S $help $scenario $setting ;;
  sketch) _arguments -S $help $scenario $setting $threads '--port=[the port of the page]:port: ' ;;
esac
