import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import rmdp

SOURCE = Path(__file__).resolve().parents[2]

# The same cases at every run, however busy the machine is.
settings.register_profile("tests", derandomize=True, database=None, deadline=None,
                          suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("tests")


@pytest.fixture
def source():
    return SOURCE


@pytest.fixture
def command():
    """Runs the program rmdp, and gives its JSON."""
    program = Path(os.environ.get("RMDP_PROGRAMS", SOURCE / "build")) / "rmdp"

    def run(*words):
        done = subprocess.run([program, *map(str, words), "--json"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)
    return run


@pytest.fixture
def python():
    """Runs a program in an interpreter of its own, which must end well. Gives what it printed."""
    def run(program):
        done = subprocess.run([sys.executable, "-W", "ignore", "-c", program], timeout=300,
                              cwd=Path(__file__).parent, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout
    return run


@pytest.fixture
def forest():
    """Three states and two actions, as (actions, states, states) and (states, actions)."""
    p = np.array([[[0.1, 0.9, 0], [0.1, 0, 0.9], [0.1, 0, 0.9]], [[1, 0, 0]] * 3])
    return p, np.array([[0, 0], [0, 1], [4, 2.0]])


@pytest.fixture
def forest_values():
    """At the discount 0.9, by hand: always waiting gives v2 = 4 + v1, and v0 = 81/91 v1."""
    return [Fraction("26.244"), Fraction("29.484"), Fraction("33.484")]


@pytest.fixture
def machine():
    """Under the radius 0.1, nature makes its rows (0.7, 0.3) and (0.3, 0.7)."""
    return rmdp.Model([[[0.8, 0.2], [0.4, 0.6]]], [[1], [0]], radius=0.1)
