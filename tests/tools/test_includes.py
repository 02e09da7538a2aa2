"""The check of includes finds each planted fault, and clang-tidy is given the right files."""

from pathlib import Path

import pytest

from includes import LAYERS, faults, read_sources
from tidy_plan import choose, is_wanted

SOUND = {
    "src/core/base/list.h": "#include <stdio.h>\n",
    "cuda/backend.cu": '#include "core/base/list.h"\n',
    "partition/comm.h": '#include <mpi.h>\n#include "core/base/list.h"\n',
    "src/site/walls.h": '#include "partition/comm.h"\n',
    "src/site/walls.c": '#include "site/walls.h"\n',
    "src/models/model.h": '#include "site/walls.h"\n',
    "src/models/registry.c": '#include "models/power_law/force.h"\n',
    "src/models/power_law/force.h": '#include "models/model.h"\n',
    "src/models/power_law/model.c": "const Model blend_model = {0};\n",
    "src/facilities/facility.h": '#include "models/model.h"\n',
    "src/facilities/doors/doors.h": '#include "facilities/facility.h"\n',
    "src/facilities/doors/doors.c": '#include "doors.h"\n',
    "src/facilities/smoke/smoke.c": '#include "facilities/facility.h"\n',
    "src/sim/step.c": '// power-law\n/* #include "app/cli.h" */\nint power, law, blender;\n',
    "src/app/cli.h": "",
}


def plant(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return root


def test_a_sound_tree_passes(tmp_path):
    assert faults(plant(tmp_path, SOUND)) == []


@pytest.mark.parametrize(
    ("file", "line", "complaint"),
    [
        ("src/sim/step.c", '#include "app/cli.h"', "src/app lies above src/sim"),
        ("src/sim/step.c", '#include "../app/cli.h"', "may not climb"),
        ("src/sim/step.c", "#  include <app/cli.h>", "src/app lies above src/sim"),
        ("src/core/new.c", '#include "partition/comm.h"', "partition lies above src/core"),
        ("cuda/backend.cu", '#include "partition/comm.h"', "partition lies above cuda"),
        ("src/app/cli.h", "#include <mpi.h>", "only partition may use MPI"),
        ("src/facilities/smoke/smoke.c", '#include "facilities/doors/doors.h"', "no facility"),
        ("src/sim/step.c", '#include "models/power_law/force.h"', "private to src/models"),
        ("src/sim/step.c", 'const char *name = "power-law";', "names the model power-law"),
        ("src/sim/step.c", "int kind = MODEL_POWER_LAW;", "names the model power-law"),
        ("src/sim/step.c", "PowerLawKeys keys;", "names the model power-law"),
        ("src/sim/step.c", 'char *help = "http://x\\nblend";', "names the model blend"),
    ],
)
def test_a_planted_fault_is_found_with_its_line(tmp_path, file, line, complaint):
    text = SOUND.get(file, "") + line + "\n"
    (fault,) = faults(plant(tmp_path, SOUND | {file: text}))
    assert fault.startswith(f"{file}:{len(text.splitlines())}: ")
    assert complaint in fault


def test_the_architecture_page_names_every_layer():
    page = (Path(__file__).parents[2] / "docs/architecture.md").read_text(encoding="utf-8")
    assert [layer for layer in LAYERS if f"`{layer}" not in page] == []


def test_a_cycle_is_found(tmp_path):
    cycle = {"src/app/cli.h": '#include "app/flags.h"\n', "src/app/flags.h": '#include "cli.h"\n'}
    (fault,) = faults(plant(tmp_path, SOUND | cycle))
    assert "src/app/cli.h -> src/app/flags.h" in fault


def test_a_folder_outside_the_layers_is_found(tmp_path):
    assert faults(plant(tmp_path, SOUND | {"src/misc/x.c": ""})) == [
        "src/misc/x.c:1: is in none of the layers"
    ]


@pytest.mark.parametrize(
    ("changed", "linted"),
    [
        (["src/sim/step.c"], ["src/sim/step.c"]),
        (["src/site/walls.h"], ["src/site/walls.c"]),
        (["src/models/power_law/force.h"], ["src/models/registry.c"]),
        (["src/site/walls.h", "src/models/registry.c"], ["src/models/registry.c"]),
        (["src/app/cli.h"], []),
    ],
)
def test_a_changed_header_is_linted_through_a_source(tmp_path, changed, linted):
    sources = read_sources(plant(tmp_path, SOUND), ("src", "partition", "cuda"))
    assert choose([*map(Path, changed)], sources) == {*map(Path, linted)}


def test_kernels_are_linted_at_the_scalar_width_alone():
    def wanted(file, lanes):
        return is_wanted({"file": file, "command": f"cc -DLANES={lanes} -c {file}"})

    assert [wanted("/src/a/kernels.c", lanes) for lanes in (1, 4, 16)] == [True, False, False]
    assert wanted("/tests/probe.c", 16)
