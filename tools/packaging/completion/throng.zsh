#compdef throng

local -a commands=(
  'run:simulate a scenario and write the results'
  'resume:continue a run from its checkpoint'
  'check:validate a scenario and estimate its memory'
  'study:run variants with many seeds and compare them'
  'report:write the report of a run or study again'
  'sketch:draw guidance for the running crowd'
  'bench:time some steps and count their messages'
)
local keys='seed model.name model.calibration routing time.limit time.step output.fps'
local help='(- *)--help[show the commands and flags]'
local scenario='1:scenario:_files -g "*.(#i)(yaml|yml|json)(-.)"'
local setting="*--set=[change the scenario]:setting:compadd -S = $keys"
local threads='--threads=[threads for each rank]:number: '
local -a results=(
  '-o[the directory of results]:directory:_files -/'
  '--force[replace earlier results]'
)
local -a computing=(
  $threads
  '--backend=[where to compute]:backend:(auto cpu cuda)'
  '--rebalance=[when to deal the tiles anew]:when:(auto off)'
)
local -a running=(
  $computing
  '--checkpoint-every=[the time between checkpoints]:time: '
  '--wall-time=[stop at a checkpoint within that time]:time: '
)
local stop='--stop-at=[stop at that simulated time]:time: '
local plot='--plot=[draw the scenario]::picture:_files -g "*.svg(-.)"'
local -a study=(
  '--seeds=[use the seeds 1 to N]:number: '
  '--part=[do one share of the study]:K/N: '
  '--ranks-per-run=[ranks that share each run]:number: '
)
local -a bench=(
  '--people=[people in the built-in site]:number: '
  '--model=[the model]:model:{compadd $(throng --help 2>/dev/null | sed -n "s/^Models: //p")}'
  '--steps=[steps to measure]:number: '
  '--warm-up=[steps before those]:number: '
  '--csv=[add a row to this file]:file:_files'
)

if ((CURRENT == 2)); then
  _arguments $help '(- *)--version[show the version]' '1:command:{_describe command commands}'
  return
fi
shift words
((CURRENT--))
case $words[1] in
  run) _arguments -S $help $scenario $setting $running $results $stop ;;
  resume) _arguments -S $help '1:directory:_files -/' $running $stop ;;
  check) _arguments -S $help $scenario $setting $plot ;;
  study) _arguments -S $help $scenario $setting $running $results $study ;;
  report) _arguments -S $help '1:directory:_files -/' ;;
  sketch) _arguments -S $help $scenario $setting $threads '--port=[the port of the page]:port: ' ;;
  bench) _arguments -S $help $scenario $setting $computing $bench ;;
esac
