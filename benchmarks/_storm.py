"""The peer's process: `python -m benchmarks._storm MODEL.prism HOURS...` prints Q at each time."""

import sys

import stormpy

program = stormpy.parse_prism_program(sys.argv[1])
formulas = ";".join(f'P=? [F<={hours} "failed"]' for hours in sys.argv[2:])
properties = stormpy.parse_properties(formulas, program)
chain = stormpy.build_model(program, properties)
for formula in properties:
    result = stormpy.model_checking(chain, formula, only_initial_states=True)[chain.initial_states[0]]
    # Storm writes its own warnings to standard output too, so ours are marked.
    print(f"Q={result}", flush=True)
