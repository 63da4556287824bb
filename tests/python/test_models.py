import json
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
import scipy.sparse as sp

import rmdp


def values(model, **question):
    return rmdp.solve(model, **{"discount": 0.9, **question}).exact


def every_other(array):
    wide = np.repeat(array, 2, axis=-1)
    return wide[..., ::2]


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


def as_objects(make):
    return np.vectorize(lambda x: make(str(x)), otypes=[object])


@pytest.mark.parametrize("layout, axes",
                         [("ass", (0, 1, 2)), ("sas", (1, 0, 2)), ("ssa", (1, 2, 0))])
@pytest.mark.parametrize("stored", [
    np.ascontiguousarray, np.asfortranarray, every_other, unaligned, np.ndarray.tolist,
    lambda a: np.flip(np.flip(a).copy()), lambda a: a.astype(">f8"), lambda a: a.astype("f4"),
    lambda a: a.astype("f2"), lambda a: a.astype(str).astype(np.longdouble),
    lambda a: a.astype(str), as_objects(F), as_objects(Decimal), np.ma.masked_invalid])
def test_every_layout_and_way_of_storing(forest, forest_values, layout, axes, stored):
    p, r = forest
    assert values(rmdp.Model(stored(p.transpose(axes)), stored(r), layout=layout)) == forest_values
    assert values(rmdp.Model(stored(p.transpose(axes)), stored(r))) == forest_values


@pytest.mark.parametrize("kind", [sp.csr_matrix, sp.csc_matrix, sp.coo_matrix, sp.lil_matrix,
                                  sp.dok_matrix, sp.dia_matrix, sp.bsr_matrix, sp.csr_array])
def test_sparse_matrices(forest, forest_values, kind):
    p, r = forest
    boxed = np.empty(2, object)
    boxed[0], boxed[1] = map(kind, p)
    by_state = kind(p.transpose(1, 0, 2).reshape(6, 3))
    for model in [rmdp.Model([kind(p[0]), kind(p[1])], r), rmdp.Model(boxed, kind(r)),
                  rmdp.Model((kind(p[0].astype("f4")), p[1]), r),
                  rmdp.Model(kind(p.reshape(6, 3)), r, layout="ass"),
                  rmdp.Model(by_state, r, layout="sas"),
                  rmdp.Model(by_state, r.ravel(), s_indices=[0, 0, 1, 1, 2, 2],
                             a_indices=[0, 1] * 3),
                  rmdp.Model(p, [kind(np.outer(column, [1, 1, 1])) for column in r.T])]:
        assert values(model) == forest_values


def test_a_sparse_matrix_means_what_scipy_says_and_is_left_as_it_was():
    p = sp.csr_matrix(([0.25, 0.5, 0.25, 0, 1], [1, 0, 1, 0, 1], [0, 3, 5]), (2, 2))
    assert rmdp.Model([p], [1, 0]).arrays()[0].tolist() == [[[0.5, 0.5], [0, 1]]]
    assert p.indices.tolist() == [1, 0, 1, 0, 1]
    p.indices[0] = 2
    with pytest.raises(rmdp.InputError, match="P: the sparse matrix is damaged"):
        rmdp.Model([p], [1, 0])


def test_numbers_are_exact_however_long():
    for reward in [F(1, 3**20_000), 2**64 - 1, -10**400, 2**60 + 1]:
        assert values(rmdp.Model(np.eye(2), [reward, 0.5]), discount=0.5) == [2 * reward, 1]
    assert values(rmdp.Model(np.eye(1, dtype=bool), np.array([2**64 - 1], "u8")), discount=0.5) \
        == [2**65 - 2]


def test_lists_may_mix_widths_of_floats(forest, forest_values):
    p, r = forest
    boxed = np.empty(2, object)
    boxed[0], boxed[1] = p[0].astype("f4"), p[1]
    for mixed in (boxed, list(boxed)):
        assert values(rmdp.Model(mixed, r)) == forest_values
    tenth = np.float32(0.1)
    for rewards in ([tenth, 0.1], [[tenth], [0.1]], [np.array([tenth]), [F(1, 10)]],
                    [[np.float16(0.1)], [tenth]], [[tenth], ["1/10"]]):
        assert rmdp.solve(rmdp.Model(np.eye(2), rewards)).exact == [F(1, 10)] * 2


def test_a_model_keeps_no_reference_to_the_arrays(forest, forest_values):
    model = rmdp.Model(*forest)
    forest[1][:] = 0
    assert values(model) == forest_values


def test_arrays_come_back_as_they_went_in():
    random = np.random.default_rng(3)
    p = random.multinomial(10**15, np.ones(4) / 4, (3, 4)) / 10**15
    r = random.normal(size=(4, 3)) * 10.0 ** random.integers(-320, 300, (4, 3))
    radius = random.random((4, 3))
    model = rmdp.Model(p, r, radius=radius, strict=True)
    for given, back in zip((p, r, radius), model.arrays()):
        assert np.array_equal(given, back)
    assert np.array_equal([matrix.toarray() for matrix in model.arrays(sparse=True)[0]], p)
    assert model.arrays(exact=True)[1][0, 0] == F(repr(float(r[0, 0])))
    assert (model.states, model.actions, model.pairs, model.transitions) == (4, 3, 12, 48)


def test_an_action_that_a_state_lacks_keeps_the_others_indices():
    p = np.array([np.eye(2)] * 3)
    with pytest.warns(rmdp.Notice, match="left out 2 actions"):
        model = rmdp.Model(p, [[-np.inf, 1, 2], [5, -np.inf, 3]])
    assert rmdp.solve(model).policy.tolist() == [2, 0]
    assert rmdp.solve(model, policy=[1, 2]).exact == [1, 3]
    assert model.arrays()[1].tolist() == [[-np.inf, 1, 2], [5, -np.inf, 3]]
    assert np.array_equal(model.arrays()[0], p)
    assert rmdp.audit(model, policy=[2, 0]).verdict == "pass"
    assert rmdp.audit(model, policy=[2, 1]).verdict == "fail"
    with pytest.raises(rmdp.InputError, match="policy: state 1 does not have the action"):
        rmdp.solve(model, policy=[1, 1])


def test_transition_rewards_stay_apart_where_nature_can_use_them():
    p, r = [[[0.5, 0.5], [0.5, 0.5]]], [[[0, 4], [0, 4]]]
    plain = rmdp.Model(p, r, radius=0.25, support="full")
    assert plain.arrays()[1].tolist() == [[2], [2]]
    assert plain.arrays(transition_rewards=True)[1].tolist() == r
    with pytest.warns(rmdp.Notice, match="only with support='nominal'"):
        assert rmdp.solve(plain).exact == [2, 2]
    assert plain.with_support("nominal").arrays()[1].tolist() == r
    assert rmdp.solve(plain.with_support("nominal")).exact == [1, 1]


def test_intervals():
    lower, upper = np.array([[[0.7, 0], [0.3, 0.5]]]), np.array([[[0.9, 0.3], [0.5, 0.7]]])
    p = np.array([[[0.8, 0.2], [0.4, 0.6]]])
    for model in [rmdp.Model(p, [1, 0], lower=lower, upper=upper), rmdp.Model(p, [1, 0], widen=0.1),
                  rmdp.Model(R=[1, 0], lower=[sp.csr_matrix(lower[0])], upper=upper)]:
        assert values(model) == [F(185, 32), F(135, 32)]
        assert rmdp.verify(model, rmdp.solve(model))
    assert np.array_equal(model.bounds(), (lower, upper))


def test_balls_and_intervals_may_mix():
    """Nature makes the rows (0.7, 0.3) and (0.3, 0.7), as in the fixture `machine`."""
    ends = {"lower": [[0.7, 0.1], [0.4, 0.6]], "upper": [[0.9, 0.3], [0.4, 0.6]]}
    assert values(rmdp.Model(R=[1, 0], radius=[0, 0.1], **ends)) == [F(185, 32), F(135, 32)]
    with pytest.raises(rmdp.InputError, match="state 0, action 0: the row has intervals and a"):
        rmdp.Model(R=[1, 0], radius=0.1, **ends)


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
def test_a_set_of_terminal_states_is_never_read_as_flags():
    swap = [[0, 1], [1, 0]]
    assert rmdp.Model(swap, 0, terminated={1}).arrays()[0].tolist() == [[[0, 1], [0, 1]]]
    with pytest.raises(rmdp.InputError, match="the model has no rows"):
        rmdp.Model(swap, 0, terminated={0, 1})
    with pytest.raises(rmdp.InputError, match="terminated: there is no state 1"):
        rmdp.Model([[1]], 0, terminated={1})


def test_a_radius_may_have_the_shape_of_a_flat_p():
    assert rmdp.Model(sp.csr_matrix([[1.0]]), [[1]], "ass", [[0.1]]).radius == F(1, 10)


def test_notices_are_warnings_at_the_callers_line():
    with pytest.warns(rmdp.Notice, match=r"P: probabilities .* strict=True refuses") as heard:
        model = rmdp.Model([[[0.3333] * 3] * 3], [0, 0, 3])
    assert heard[0].filename == __file__
    assert rmdp.solve(model).exact == [1, 1, 1]
    assert rmdp.solve(model).notices == model.notices
    with pytest.raises(rmdp.InputError, match="allows orders of the axes.*layout='ass' for"):
        rmdp.Model([np.eye(2)] * 2, [0, 1])
    silent = rmdp.Model([[[1 / 3] * 3] * 3], [0, 0, 3])
    assert not silent.notices and "divided by their sum" in rmdp.solve(silent).notices[0]


def changed(array, index, entry):
    array = array.astype(object if isinstance(entry, str) else float)
    array[index] = entry
    return array


@pytest.mark.parametrize("arguments, message", [
    (lambda p, r: dict(P=changed(p, (1, 2, 0), np.nan)), r"P: the entry \[1, 2, 0\] is nan"),
    (lambda p, r: dict(P=changed(p, (0, 1, 1), -0.5)), r"P: the entry \[0, 1, 1\] .* negative"),
    (lambda p, r: dict(P=changed(p, (0, 1, 1), "x")), r"P: the entry \[0, 1, 1\]: 'x' is not a"),
    (lambda p, r: dict(P=changed(p, (0, 1, 1), "")), r"P: the entry \[0, 1, 1\]: '' is not a"),
    (lambda p, r: dict(P=p / 2), "P: state 0, action 0: the probabilities sum to 0.5"),
    (lambda p, r: dict(P=p * 1.0001, strict=True), "and strict=True is given"),
    (lambda p, r: dict(P=p[:1, :2]), r"P: the shape is \(1, 2, 3\)"),
    (lambda p, r: dict(P=np.zeros((0, 3, 3))), r"P: the shape is \(0, 3, 3\)"),
    (lambda p, r: dict(P=None), "P: give the transition"),
    (lambda p, r: dict(P={"a": 1}), "P: .* is not a number"),
    (lambda p, r: dict(P=p + 0j), "P: entries of the type complex128"),
    (lambda p, r: dict(P=np.ma.masked_equal(p, 0)), "P: the array has masked"),
    (lambda p, r: dict(P=[sp.eye(3), sp.eye(2)]), r"P: matrix 1 has the shape \(2, 2\)"),
    (lambda p, r: dict(P=sp.coo_matrix((10**6, 10**6)), R=0), "there are only 0 probabilities"),
    (lambda p, r: dict(layout="sas"), "as layout='sas' says"),
    (lambda p, r: dict(layout="abc"), "layout: 'abc' is not one of"),
    (lambda p, r: dict(R=r.T), r"R: the shape is \(2, 3\).*transpose it"),
    (lambda p, r: dict(R=changed(r, (2, 1), np.inf)), r"R: the entry \[2, 1\] is inf"),
    (lambda p, r: dict(R=[None, 1, 2]), "R: None is not a number"),
    (lambda p, r: dict(radius=1.5), "radius: it is 1.5, not between 0 and 1"),
    (lambda p, r: dict(radius=[0.1, 0.2]), r"radius: the shape is \(2,\).* \(3,\) or \(3, 2\)$"),
    (lambda p, r: dict(radius=p), r"radius: the shape is \(2, 3, 3\)"),
    (lambda p, r: dict(radius=0.1, widen=0.1), "widen: a model with a positive radius"),
    (lambda p, r: dict(support="all"), "support: 'all' is not one of"),
    (lambda p, r: dict(lower=p), "give both lower and upper"),
    (lambda p, r: dict(lower=p, upper=p / 2), r"lower: the entry \[0, 0, 0\] .* above its upper"),
    (lambda p, r: dict(lower=p, upper=p * 2), r"upper: the entry \[0, 0, 1\] is 1.8, which is"),
    (lambda p, r: dict(lower=p[0], upper=p), r"lower: the shape is \(3, 3\)"),
    (lambda p, r: dict(P=p / 2, lower=p, upper=p), "P: state 0, action 0: .* below its lower"),
    (lambda p, r: dict(P=None, lower=p / 4, upper=p / 2), "hold no distribution"),
    (lambda p, r: dict(terminated=[True, False]), r"terminated: the shape is \(2,\)"),
    (lambda p, r: dict(labels={"goal": [3]}), "labels.'goal'.: there is no state 3"),
    (lambda p, r: dict(labels={"goal": [-1]}), "there is no state -1"),
    (lambda p, r: dict(strict="no"), "strict: 'no' is neither"),
])
def test_bad_arrays_are_refused_by_name(forest, arguments, message):
    p, r = forest
    with pytest.raises(rmdp.InputError, match=message) as refusal:
        rmdp.Model(**{"P": p, "R": r, **arguments(p, r)})
    assert isinstance(refusal.value, ValueError)
    assert "--" not in str(refusal.value)


@pytest.mark.filterwarnings("ignore:Creating an ndarray from ragged")
def test_ragged_lists_are_refused():
    with pytest.raises(rmdp.InputError, match="^P: "):
        rmdp.Model([[1], [0.5, 0.5]], [0, 0])


def test_files(tmp_path, machine):
    table = tmp_path / "machine.csv"
    table.write_text("state,action,next_state,prob,reward\nup,run,up,0.8,1\nup,run,down,0.2,1\n"
                     "down,wait,down,1,0\ndown,mend,up,0.4,0\ndown,mend,down,0.6,0\n")
    model = rmdp.read(table, radius=0.1, support="nominal")
    result = rmdp.solve(model, discount=0.9)
    assert result.exact == [F(185, 32), F(135, 32)]
    assert [model.action_labels[a] for a in result.policy] == ["run", "mend"]
    assert model.state_labels == ["up", "down"]
    assert values(model, policy=["run", "wait"]) == [F(100, 37), 0]
    machine.write(tmp_path / "machine.json")
    assert json.loads((tmp_path / "machine.json").read_text()) == json.loads(machine.to_json())
    assert values(rmdp.read(str(tmp_path / "machine.json"))) == result.exact
    with pytest.raises(rmdp.InputError, match="machine.csv: `layout` goes only with a .npz"):
        rmdp.read(table, layout="ass")
    with pytest.raises(rmdp.InputError, match="no--radius.*: cannot read"):
        rmdp.read(bytes(tmp_path) + b"/no--radius\xff.csv")
    with pytest.raises(rmdp.InputError, match="path: .* is not a path"):
        rmdp.read(f"{table}\0")
