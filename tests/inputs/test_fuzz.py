"""Damaged input gives an InputError, and nothing else."""

import copy
import json
from contextlib import suppress

import jsonschema
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ssi_models import InputError
from ssi_models._cli import main
from ssi_models._strip.study.load_file import load_table
from ssi_models._study.study import build_study
from ssi_models._study.yaml_reader import Document, read_yaml
from ssi_models._workflow.plan import all_tasks
from ssi_models._workflow.shipped import examples

ODD = [
    None,
    0,
    -1,
    1e-11,
    0.5,
    3,
    1e14,
    True,
    "",
    "x",
    "\0",
    "1,5",
    [],
    [0],
    [[]],
    ["a", 1],
    {},
    {"a": 1},
    {"0": 1},
    {"start": 0},
]


def values_of(name):
    return read_yaml(examples()[name].read_text(encoding="utf-8"), examples()[name]).data


def places(node):
    for key, item in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        yield node, key
        yield from places(item)


def mutate_and_plan(name, seed):
    rng, data = np.random.default_rng(seed), values_of(name)
    for _ in range(rng.integers(1, 3)):
        node, key = (found := list(places(data)))[rng.integers(len(found))]
        if rng.random() < 0.2:
            del node[key]
        else:
            node[key] = copy.deepcopy(ODD[rng.integers(len(ODD))])
    with suppress(InputError):
        study = build_study(Document(data, examples()[name]), is_sampled=True)
        assert all(np.isfinite(task.work).all() for tasks in all_tasks([study]).values() for task in tasks.values())
        assert study.cases[0].size()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", examples())
def test_odd_values_in_the_examples(name):
    for seed in range(40):
        mutate_and_plan(name, seed)


@settings(max_examples=200)
@given(st.integers(0, 50), st.integers(0, 6), st.text('0123456789.,;-e\n\t ()x"', max_size=6) | st.text(max_size=3))
def test_edits_of_a_load_file(start, length, insert):
    text = "time (ms),force (kN/m)\n0,0\n12.5,1.5\n25,-2\n50,0\n"
    with suppress(InputError):
        table = load_table((text[:start] + insert + text[start + length :]).encode(), "f.csv", None, False)
        assert np.isfinite(table).all()
        assert (np.diff(table[0]) >= 0).all()


def test_the_json_schema_knows_the_examples(capsys):
    assert main(["schema"]) == 0
    validator = jsonschema.Draft7Validator(json.loads(capsys.readouterr().out))
    validator.check_schema(validator.schema)
    for name in examples():
        validator.validate(values_of(name))
    assert not validator.is_valid(values_of("raft") | {"contact": "glued"})
    assert not validator.is_valid(values_of("strip") | {"strip": {"widht": 1}})
