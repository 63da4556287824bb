// UMB models, packed here from the specification's rules. The values are worked out by hand.
#include "rmdp/error.hpp"
#include "rmdp/formats/checkers/state_variables.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::umb_models {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// Leaves an MDP in `index`, `system` and `files`. State 0 may wait, or go to 1 and 2, which stay.
constexpr const char* kPrelude = R"py(
import io, json, struct, tarfile
def words(*x): return struct.pack(f'<{len(x)}Q', *x)
def halves(*x): return struct.pack(f'<{len(x)}I', *x)
def doubles(*x): return struct.pack(f'<{len(x)}d', *x)
def integers(size, *x): return b''.join((n % 2**size).to_bytes(size // 8, 'little') for n in x)
def kind(name, size=None): return {'type': name} | ({} if size is None else {'size': size})
def annotate(group, key, type, alias=None, **values):
    entry = {'applies-to': list(values), 'type': type} | ({'alias': alias} if alias else {})
    index.setdefault('annotations', {}).setdefault(group, {})[key] = entry
    for things, data in values.items():
        files[f'annotations/{group}/{key}/{things}/values.bin'] = data
def variable(name, type, size, **more): return {'name': name, 'type': kind(type, size)} | more
def describe(data, *classes):
    index['valuations'] = {'states': {'unique': True, 'classes': [{'variables': c} for c in classes]}}
    files['valuations/states/valuations.bin'] = data
def save(name='m.umb', packing='', prefix='', order=1):
    with tarfile.open(name, 'w:' + packing) as tar:
        for path, data in [('index.json', json.dumps(index).encode()), *files.items()][::order]:
            member = tarfile.TarInfo(prefix + path)
            member.size = len(data)
            tar.addfile(member, io.BytesIO(data))
def reset():
    global index, system, files
    system = {'time': 'discrete', '#players': 1, '#states': 3, '#initial-states': 1, '#choices': 4,
              '#choice-actions': 2, '#branches': 5, '#branch-actions': 0, '#observations': 0,
              'branch-probability-type': kind('double')}
    index = {'format-version': 1, 'format-revision': 0, 'transition-system': system}
    files = {'state-to-choices.bin': words(0, 2, 3, 4), 'state-is-initial.bin': words(1),
             'choice-to-branches.bin': words(0, 1, 3, 4, 5),
             'branch-to-target.bin': words(0, 1, 2, 1, 2),
             'branch-to-probability.bin': doubles(1, 0.1, 0.9, 1, 1),
             'actions/choices/values.bin': halves(0, 1, 0, 0),
             'actions/choices/string-mapping.bin': words(0, 4, 6),
             'actions/choices/strings.bin': b'waitgo'}
    annotate('aps', 'goal0', kind('bool'), 'Goal', states=words(2))
reset()
)py";

class Umb : public ForeignFiles {
 protected:
  /// Changes that model, and saves it as m.umb.
  void make(const std::string& changes) const {
    ASSERT_TRUE(python(kPrelude + changes + "\nsave()"));
  }
  [[nodiscard]] Model model(const ReadOptions& options = {}) const {
    return read_model(scratch_.path("m.umb"), options);
  }
  /// Each change is made on its own.
  void expect_refusals(const std::vector<std::pair<std::string, std::string>>& faults) const {
    std::string code;
    for (std::size_t i = 0; i < faults.size(); ++i)
      code += "reset()\n" + faults[i].first + "\nsave('" + std::to_string(i) + ".umb', 'gz')\n";
    make(code);
    for (std::size_t i = 0; i < faults.size(); ++i)
      expect_refusal("solve " + std::to_string(i) + ".umb", faults[i].second);
  }
};

TEST_F(Umb, IsTheSameModelHoweverItIsPacked) {
  make(R"(
annotate('rewards', 'r', kind('double'), states=doubles(1, 0, 0), choices=doubles(0, 0.5, 0, 0),
         branches=doubles(0, 1e-70, -2, 0, 0))
save('gz.umb', 'gz'); save('xz.umb', 'xz'); save('m.umb.gz', 'gz'); save('unnamed')
files['README'] = b'notes'
index.update({'valuations': None, 'file-data': {'tool': None}})
save('by_hand.umb', prefix='./', order=-1))");
  const std::string expected = to_json(parse_model(R"({"states": 3,
    "labels": {"init": [0], "Goal": [1]}, "rows": [
    {"state": 0, "action": "wait", "reward": 1, "next": {"0": 1}},
    {"state": 0, "action": "go", "reward": 1.5, "next": {"1": 0.1, "2": 0.9},
     "transition_rewards": {"1": 1e-70, "2": -2}},
    {"state": 1, "action": "wait", "next": {"1": 1}},
    {"state": 2, "action": "wait", "next": {"2": 1}}]})"));
  for (const char* name : {"m.umb", "gz.umb", "xz.umb", "m.umb.gz", "unnamed", "by_hand.umb"})
    EXPECT_EQ(run(std::string("convert --strict ") + name + " -").out, expected) << name;
  EXPECT_EQ(run_rmdp({"convert", "-", "-"}, read_file(scratch_.path("xz.umb"))).out, expected);
  expect_refusal("solve m.umb --policy gz.umb", "is a UMB model");
}

TEST_F(Umb, ReadsRationalsOfAnyWidthAndIntervals) {
  make(R"(
system['branch-probability-type'] = kind('rational')
files['branch-to-probability.bin'] = integers(64, 1, 1, 1, 3, 4, 6, 1, 1, 2**63 - 1, 2**63 - 1)
annotate('rewards', 'r', kind('rational', 256), states=integers(128, 0, 1, -10**20, 7, 0, 1))
save('exact.umb')
reset()
system['branch-probability-type'] = kind('rational-interval')
files['branch-to-probability.bin'] = integers(64, *[1] * 4, 1, 7, 1, 2, 1, 2, 1, 1, *[1] * 8)
save('wide.umb')
system['branch-probability-type'] = kind('double-interval')
files['branch-to-probability.bin'] = doubles(1, 1, 0.1, 0.3, 0.6, 0.8, 1, 1, 1, 1)
annotate('rewards', 'point', kind('double-interval'), states=doubles(0, 0, 5, 5, 0, 0))
annotate('rewards', 'range', kind('double-interval'), states=doubles(0, 0, 5, 6, 0, 0)))");
  EXPECT_EQ(solved("exact.umb --strict --reach Goal"), "1/3 1 0");
  EXPECT_EQ(solved("exact.umb"), "0 -100000000000000000000/7 0");
  EXPECT_EQ(solved("wide.umb --reach Goal"), "1/7 1 0");
  EXPECT_EQ(solved("m.umb --reward point"), "1 5 0");
  EXPECT_EQ(solved("m.umb --reach Goal --reward range"), "1/5 1 0");
  expect_refusal("solve m.umb --reward range", "state 1: the reward is a proper interval");
}

TEST_F(Umb, AChainAddsUpRepeatsAndMayLeaveFilesOut) {
  make(R"(
system.update({'#players': 0, '#choices': 3, '#choice-actions': 0, '#branches': 4})
files = {'choice-to-branches.bin': words(0, 3, 4, 4), 'branch-to-target.bin': words(1, 2, 1, 1),
         'branch-to-probability.bin': doubles(0.25, 0.5, 0.25, 1), 'state-is-initial.bin': words(4)}
annotate('rewards', '1', kind('double'), branches=doubles(8, 0, 0, 0)))");
  EXPECT_EQ(solved("m.umb --discount 1/2"), "2 0 0");
  const std::string notices = run("solve m.umb").err;
  EXPECT_THAT(notices, HasSubstr("state 2 has no actions"));
  EXPECT_THAT(notices, HasSubstr("aps/goal0/states/values.bin: it is missing"));
}

TEST_F(Umb, RecordsWhichRewardsWereRead) {
  make(R"(
index['file-data'] = {'tool': 'Storm'}
annotate('rewards', 'default', kind('double'), states=doubles(0, 1, 1))
annotate('rewards', 'time0', kind('double'), 'Time', states=doubles(0, 2, 2)))");
  const auto chosen = [&](const ReadOptions& options) {
    const Model read = model(options);
    const ReaderNotes& notes = ModelData::of(read).notes;
    return notes.reward_name + ' ' + std::to_string(notes.reward_number);
  };
  EXPECT_EQ(chosen({.reward = "1"}), " 1");
  EXPECT_EQ(chosen({.reward = "#2"}), "Time 2");
  EXPECT_EQ(chosen({.rewards_unused = true}), " 0");
  EXPECT_EQ(solved("m.umb --reward Time"), "2 2 2");
  EXPECT_THAT(run("solve m.umb --reward 2").err, HasSubstr("by name, so number 2 is 'Time'"));
  EXPECT_THAT(run("solve m.umb --reward Time").err, Not(HasSubstr("Storm")));
  expect_refusal("solve m.umb", "1 (no name), 2 'Time'");
}

TEST_F(Umb, UnpacksVariables) {
  make(R"(
states = [(-4, 0, 0), (3, 1, 2**63), (-1, 1, 7)]
describe(b''.join(integers(144, x % 8 | b << 3 | n << 6 | 1 << 70 | b << 71) for x, b, n in states),
         [variable('x', 'int', 3), variable('b', 'bool', 1), {'padding': 2},
          variable('n', 'uint', 64, offset=-1), variable('always', 'bool', 1, **{'is-optional': True}),
          variable('fixed', 'uint', 0), variable('never', 'int', 7, **{'is-optional': True}),
          variable('real', 'double', 64)]))");
  const std::vector<StateVariable> all = variables_of(model());
  ASSERT_EQ(all.size(), 5);
  EXPECT_THAT(all[0].values, ElementsAre(-4, 3, -1));
  EXPECT_TRUE(all[1].is_boolean && !all[2].is_boolean);
  EXPECT_THAT(all[1].values, ElementsAre(0, 1, 1));
  EXPECT_THAT(all[2].values, ElementsAre(-1, INT64_MAX, 6));
  EXPECT_THAT(all[3].values, ElementsAre(0, 1, 1));
  EXPECT_EQ(all[4].name, "fixed");

  make(R"(
describe(bytes([5, 0, 6, 7]), [variable('x', 'uint', 8)],
         [variable('y', 'uint', 8), variable('x', 'uint', 8)])
files['valuations/states/valuation-to-class.bin'] = halves(0, 1, 0))");
  write("m.strat", "(5)=go\n(x=6)=wait\n(7)=wait\n");
  EXPECT_EQ(solved("m.umb --reach Goal --policy m.strat"), "1/10 1 0");
  write("m.strat", "(8)=go\n");
  expect_refusal("solve m.umb --reach Goal --policy m.strat", "m.umb lists no state '(8)'");

  make("describe(words(0, 2**63, 0), [variable('x', 'uint', 64)])");
  EXPECT_THROW(variables_of(model()), InputError);
}

TEST_F(Umb, RefusesOtherKindsOfModelByName) {
  expect_refusals(
      {{"system['time'] = 'stochastic'",
        "index.json: line 1: 'time': the model is in continuous time"},
       {"system['time'] = 'urgent-stochastic'", "is in continuous time"},
       {"system['#players'] = 2", "is a game of 2 players"},
       {"system['#observations'] = 2", "is partially observable"},
       {"del system['branch-probability-type']", "has no probabilities"},
       {"index['format-version'] = 2", "version 2 of UMB is not read"},
       {"annotate('rewards', 'r', kind('double'), players=doubles(1))", "rewards of 'players'"},
       {"index['annotations']['aps']['goal0']['probability-type'] = kind('double')",
        "drawn at random"}});
}

TEST_F(Umb, RefusesFilesThatDoNotFitTheIndex) {
  const std::string chances = "files['branch-to-probability.bin'] = ";
  const std::string type = "system['branch-probability-type'] = ";
  expect_refusals(
      {{"system['#states'] = 2**64 - 1", "'#states': expected a whole number up to the limit"},
       {"system['#states'] = 4",
        "state-to-choices.bin: it has 32 bytes, but the index calls for 5"},
       {"system['#players'] = 0", "state 0 has 2 choices, but the model has no player"},
       {"system['#initial-states'] = 2", "it marks 1 state, but the index declares 2"},
       {"del files['state-to-choices.bin']", "state-to-choices.bin: it is missing"},
       {"system.update({key: 4 * 10**7 for key in ['#states', '#choices', '#branches']})\n"
        "files = {'state-is-initial.bin': words(1)}",
        "branch-to-target.bin: it is missing"},
       {"files['choice-to-branches.bin'] = words(0, 2**63, 3, 4, 5)", "offset 2 is less than"},
       {"files['choice-to-branches.bin'] = words(0, 1, 3, 4, 2**40)", "must run from 0 to 5"},
       {"files['choice-to-branches.bin'] = words(0, 0, 3, 4, 5)", "choice 0 has no branches"},
       {"files['branch-to-target.bin'] = words(0, 1, 2**32, 1, 2)", "branch 2: there is no state"},
       {chances + "doubles(1, 0.1, 0.8, 1, 1)",
        "state 0, action 'go': the probabilities sum to 0.9"},
       {chances + "doubles(1, -0.1, 1.1, 1, 1)", "branch 1: the probability is negative"},
       {chances + "doubles(1, np.nan, 1, 1, 1)", "branch 1: nan is not a finite number"},
       {type + "kind('rational')\n" + chances + "bytes(80)", "branch 0: the denominator is 0"},
       {type + "kind('double-interval')\n" + chances + "doubles(1, 0.5, *[1] * 8)",
        "branch 0: the interval holds no probability"},
       {type + "kind('rational', 0)", "a positive multiple of 128, not 0"},
       {type + "kind('rational', 2**31)", "'size': expected a whole number up to the limit"},
       {type + "kind('uint')", "not the type 'uint'"},
       {"files['actions/choices/values.bin'] = halves(0, 2, 0, 0)", "choice 1 has action 2"},
       {"files['actions/choices/strings.bin'] = b'wai\\xc3\\xa9o'",
        "string 0 is not text in UTF-8"},
       {"system['#choice-actions'] = 2**61 - 1", "'#choice-actions': expected a whole number"},
       {"annotate('aps', 'init', kind('bool'), states=words(2))",
        "'init' differs from the initial"},
       {"annotate('aps', 'g', kind('bool'), 'Goal', states=words(2))",
        "two labels are called 'Goal'"},
       {"describe(bytes(2), [variable('x', 'uint', 8)])",
        "it has 2 bytes, but the index calls for 3"},
       {"describe(bytes(3), [variable('x', 'uint', 7)])", "7 bits, which is no multiple of 8"},
       {"describe(bytes(3))", "state 0 is of class 0, but the index describes 0"}});
}

TEST_F(Umb, ASmallFileCannotFillTheMemory) {
  const std::string loops = R"(
n = 200_000
system.update({'#states': n, '#choices': n, '#branches': n, '#initial-states': 0, '#choice-actions': 0})
files = {'branch-to-target.bin': bytes(8 * n), 'branch-to-probability.bin': doubles(1) * n}
)";
  expect_refusals(
      {{loops +
            "for i in range(99): annotate('aps', str(i), kind('bool'), states=b'\\xff' * (n // 8))",
        "the labels are past the limit"},
       {loops + "system['#choice-actions'] = 1\n"
                "files['actions/choices/strings.bin'] = b'a' * n\n"
                "files['actions/choices/string-mapping.bin'] = words(0, n)",
        "names are past the limit"}});
  make(loops + "describe(b'', [variable(str(i), 'uint', 0) for i in range(9999)])");
  EXPECT_THROW(variables_of(model()), InputError);
}

TEST_F(Umb, AnArchiveCutBetweenTwoFilesIsRefused) {
  make(R"(
annotate('rewards', 'r', kind('double'), states=doubles(1, 2, 3))
save()
with tarfile.open('m.umb') as tar: end = tar.getmembers()[-1].offset
open('cut.umb', 'wb').write(open('m.umb', 'rb').read()[:end]))");
  expect_refusal("solve cut.umb", "cut short");
  write("text.umb", "s,a,next,p,r\n0,0,0,1,7\n");
  expect_refusal("solve text.umb", "no tar archive");
}

}  // namespace
}  // namespace rmdp::test::umb_models
