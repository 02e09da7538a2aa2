# What if gate 4 is shut? Each of the 144 runs takes two to three minutes of one core, so first try:
#   mpirun -n 2 throng study stadium.yaml -o out-study --seeds 2
name: The stadium, with and without gate 4
scenario: ../stadium/stadium.yaml
seeds: 72
variants:
  - name: all gates open
  - name: gate 4 shut
    set: {exits.gate-4.shut: 0}
