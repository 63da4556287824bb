// Each kind of thing that other tools put into a model's file. The values are worked out by hand.
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::foreign_models {
namespace {

using testing::HasSubstr;

using Models = ForeignFiles;

const std::string kEpisodic = "state,action,next,p,reward,done\n";

TEST_F(Models, NothingIsEarnedAfterAnEnding) {
  // State 1 would go on to earn 8 a step. Half of the runs from 0 end on the way there.
  for (const auto& [yes, no] :
       {std::pair("True", "False"), {"TRUE", "FALSE"}, {"1", "0"}, {"1.0", "0.0"}}) {
    write("m.csv",
          kEpisodic + "0,0,1,0.5,2," + yes + "\n0,0,1,0.5,0," + no + "\n1,0,1,1,8," + no + "\n");
    EXPECT_EQ(solved("m.csv --discount 1/2"), "5 16 0") << yes;
    EXPECT_EQ(solved("m.csv"), "4 8 0");
  }
  for (const char* answer :
       {"[5, 16]", "[5, 16, 0]", R"({"value": {"1": 16, "0": 5}, "policy": [0, 0]})",
        "state,value\n0,5\n1,16\n"}) {
    write("answer", answer);
    EXPECT_EQ(run("audit m.csv --discount 1/2 --answer answer").status, 0) << answer;
  }
  write("answer", "[5, 16, 1]");
  EXPECT_EQ(run("audit m.csv --discount 1/2 --answer answer").status, 1);
  write("m.csv", kEpisodic + "0,0,0,1,1,perhaps\n");
  expect_refusal("solve m.csv", "line 2: column 'done': 'perhaps' is neither true nor false");
}

TEST_F(Models, NatureTellsEndingsApart) {
  write("m.csv",
        kEpisodic + "go,0,won,0.5,1,1\ngo,0,lost,0.5,-1,1\nwon,0,go,1,0,0\nlost,0,go,1,0,0\n");
  EXPECT_EQ(solved("m.csv --discount 1/2 --radius 0.1 --support nominal"), "-1/5 -1/10 -1/10 0 0");
  EXPECT_THAT(run("solve m.csv").out, HasSubstr("won (ended)"));
}

TEST_F(Models, AnAbsorbingEndKeepsTheModelAndResistsNature) {
  write("m.csv", kEpisodic + "0,0,1,1,-1,1\n1,0,1,1,0,1\n");
  write("plain.csv", "state,action,next,p,reward\n0,0,1,1,-1\n1,0,1,1,0\n");
  auto plain = nlohmann::json::parse(run("convert plain.csv -").out);
  plain["terminal"] = {1};
  EXPECT_EQ(nlohmann::json::parse(run("convert m.csv -").out), plain);
  // v = -1 + v/4 in state 0, and nature cannot bring the run back from state 1.
  EXPECT_EQ(solved("m.csv --discount 1/2 --radius 1/2"), "-4/3 0");
  write("m.json", run("convert m.csv - --radius 1/2").out);
  write("r.json", run("solve m.csv --discount 1/2 --radius 1/2 --json").out);
  EXPECT_EQ(run_verify({scratch_.path("m.json"), scratch_.path("r.json")}).status, 0);
}

TEST_F(Models, CountsFollowTheEndings) {
  write("m.csv", kEpisodic + "0,stop,1,1,1,1\n0,stay,0,1,0.25,0\n1,go,1,1,1,0\n");
  write("n.csv", "state,action,next,count,done\n0,stop,1,99,1\n0,stay,0,99,0\n1,go,1,99,0\n");
  const std::string learn =
      " --algorithm informed --epsilon 0.1 --h0 1 --h-sigma 1 --counts n.csv --json";
  EXPECT_EQ(nlohmann::json::parse(run("learn m.csv" + learn).out)["policy"][0], "stay");
  write("endless.csv", "state,action,next,p,reward\n0,stop,1,1,1\n0,stay,0,1,0.25\n1,go,1,1,1\n");
  expect_refusal("learn endless.csv" + learn, "no episode of the model ends in state 1");
}

TEST_F(Models, AColumnThatBearsOnTheAnswerIsReadOrRefused) {
  write("m.csv", "s,a,next,p,r,radius,cost\n0,0,0,1,1,0.25,3\n1,0,1,1,0,0,3\n");
  EXPECT_EQ(solved("m.csv --discount 1/2"), "8/5 0");
  EXPECT_EQ(solved("m.csv --reward cost"), "3 3");
  write("m.csv", "s,a,next,p,r,gamma,done,terminal\n0,0,1,1,1,0.9,0,x\n1,0,0,1,3,0.90,0,y\n");
  EXPECT_EQ(solved("m.csv --average"), "2 2");
  const std::pair<const char*, const char*> refused[] = {
      {"s,a,next,p,r,radius\n0,0,0,0.5,1,0.1\n0,0,1,0.5,1,0.2\n",
       "line 3: state 0, action 0: the radius differs from that on line 2"},
      {"s,a,next,p,r,radius\n0,0,0,1,1,2\n", "not between 0 and 1"},
      {"s,a,next,p,r,reward_lower\n0,0,0,1,1,1\n",
       "the column 'reward_lower': rewards that are intervals"},
      {"s,a,next,p,r,discount\n0,0,1,1,1,1\n1,0,0,1,1,0\n",
       "line 3: column 'discount': a discount that differs"},
      {"idoutcome,s,a,next,p,r\n0,0,0,0,1,1\n1,0,0,0,1,2\n",
       "line 3: the column 'idoutcome' holds several models"},
      {"action,start.state,end.state,probability,reward\n*,a,a,1,0\n", "'*' for all is not read"},
      {"s,a,next,p,r\n0,0,0,1,0,5\n", "a cell with a comma needs quotes"}};
  for (const auto& [text, cause] : refused) {
    write("m.csv", text);
    expect_refusal("solve m.csv", cause);
  }
}

TEST_F(Models, EveryOrderOfAxesGivesOneModel) {
  ASSERT_TRUE(python(R"(
P = np.array([[[.5, .5, 0], [0, 1, 0], [.1, .2, .7]], [[0, 0, 1], [.25, .75, 0], [1, 0, 0]]])
R = np.arange(18.).reshape(2, 3, 3)
for name, axes in [('ass', (0, 1, 2)), ('sas', (1, 0, 2)), ('ssa', (1, 2, 0))]:
    for order in 'CF':
        np.savez(name + order, P=np.array(P.transpose(axes), order=order), R=np.array(R.transpose(axes), order=order))
s, a = [2, 0, 1, 0, 2, 1], [1, 0, 0, 1, 0, 1]
np.savez('pairs', Q=P[a, s], R=R[a, s], s_indices=s, a_indices=a)
np.savez('twice', Q=P[a, s], R=R[a, s], s_indices=s, a_indices=[0] * 6)
)"));
  const std::string model = run("convert assC.npz -").out;
  EXPECT_THAT(
      model,
      HasSubstr(
          R"("next": {"0": "1/4", "1": "3/4"}, "transition_rewards": {"0": "12", "1": "13"})"));
  for (const std::string name : {"assF", "sasC", "sasF", "ssaC", "ssaF"}) {
    EXPECT_EQ(run("convert " + name + ".npz -").out, model) << name;
    EXPECT_EQ(run("convert " + name + ".npz - --layout " + name.substr(0, 3)).out, model) << name;
  }
  EXPECT_EQ(run("convert pairs.npz -").out, model);
  expect_refusal("solve twice.npz", "state 0 has action 0 twice");
  expect_refusal("solve sasC.npz --layout ass",
                 "not (actions, states, states) as --layout ass says");
  expect_refusal("solve two_states.json --layout sas", "--layout goes only with a .npz file");
}

TEST_F(Models, AnArrayThatBearsOnTheAnswerIsReadOrRefused) {
  ASSERT_TRUE(python(R"(
P = np.array([[[0, 1], [1, 0]]])
np.savez('ends', P=P, R=[[1], [0]], terminal=[False, True])
np.savez('listed', P=P, R=[[1], [0]], terminal_states=[1], gamma=.9, beta=2, discount=None)
np.savez('lone', P=[[[.5, .5], [0, 1]]], R=[1, 0], terminal=1)
np.savez('unnamed', [[1], [0]], [[[0, 1]], [[0, 1]]])
np.savez('flags', P=P, R=[[1], [2]], done=np.array([[[0, 1], [0, 0]]], bool))
np.savez('paid', P=P, R=[1, 1], terminal=[False, True])
np.savez('radius', P=np.eye(2), R=[1, 0], radius=.25)
np.savez('mask', P=P, R=[1, 0], action_mask=[[1], [1]])
np.savez('junk', P=[[[1]], [[np.nan]], [[0]]], R=[[1, -np.inf, -np.inf]])
np.savez('cells', P=[[[1]], [[1]]], R=[[[1]], [[-np.inf]]])
np.savez('none', P=P, R=[1, -np.inf])
np.savez('cost', P=P, R=[1, np.inf])
)"));
  EXPECT_EQ(solved("ends.npz --discount 1/2"), "1 0");
  EXPECT_EQ(solved("listed.npz --discount 1/2"), "1 0");
  EXPECT_EQ(solved("lone.npz --discount 1/2"), "4/3 0");
  EXPECT_EQ(solved("unnamed.npz --discount 1/2"), "1 0");
  EXPECT_EQ(solved("flags.npz --discount 1/2"), "1 5/2 0");
  EXPECT_EQ(solved("radius.npz --discount 1/2"), "8/5 0");
  EXPECT_EQ(solved("junk.npz --minimize"), "1");
  EXPECT_EQ(solved("cells.npz --minimize"), "1");
  expect_refusal("solve paid.npz", "state 1 is terminal and has a reward");
  expect_refusal("solve mask.npz", "array 'action_mask' may mark");
  expect_refusal("solve none.npz", "every action of state 1 has the reward -inf");
  expect_refusal("solve cost.npz", "only -inf marks");
}

TEST_F(Models, AChainsActionsKeepTheirOwnRewards) {
  write("m.tra", "1 2\n0 0 0.25 a\n0 0 0.75 b\n");
  for (const auto& [rewards, gain] : {std::pair("1 2\n0 0 4\n0 0 8\n", "7"),
                                      {"1 2\n0 0 4\n0 0 0\n", "1"},
                                      {"1 1\n0 0 4 b\n", "3"}}) {
    write("m.trew", rewards);
    EXPECT_EQ(solved("m.tra"), gain);
  }
  write("m.trew", "1 1\n0 0 4\n");
  expect_refusal("solve m.tra", "m.trew: line 2: state 0 reaches state 0 by 2 actions and has one");
  write("m.tra", "1 3\n0 0 0.25 a\n0 0 0.5 b\n0 0 0.25 c\n");
  write("m.trew", "1 2\n0 0 4\n0 0 8\n");
  expect_refusal("solve m.tra",
                 "m.trew: line 2: state 0 reaches state 0 by 3 actions of different probabilities");
  // Two lines of rewards show the explicit engine, and equal chances make it all one who earns.
  write("m.tra", "1 3\n0 0 1/3 a\n0 0 1/3 b\n0 0 1/3 c\n");
  EXPECT_EQ(solved("m.tra"), "4");
  write("m.trew", "1 1\n0 0 4\n");
  write("m.tra", "1 2\n0 0 0.25\n0 0 0.75\n");
  EXPECT_EQ(solved("m.tra"), "4");
}

TEST_F(Models, AnExplicitFileMayLackItsFirstLine) {
  for (const auto& [text, size] :
       {std::pair("0 0 1 1\n0 1 0 1\n1 0 1 1\n", "2 states, 3 state-action"),
        {"0 1 1 a\n1 0 1 b\n", "2 states, 2 state-action"},
        {"1 2 1\n2 1 1\n", "3 states, 3 state-action"},
        {"1 2 2\n0 0 0 1\n0 1 0 1\n", "1 state, 2 state-action"}}) {
    write("m.tra", text);
    EXPECT_THAT(run("solve m.tra").out, HasSubstr(size)) << text;
  }
  write("m.tra", "2 2\n0 0.5:0 0.5:1\n");
  expect_refusal("solve m.tra", "PRISM's row form");
}

TEST_F(Models, ACombinedFileHasItsStructuresInOrder) {
  const auto part = [](const std::string& name, const std::string& kind, const std::string& lines) {
    return "\n# Reward structure" + name + "\n# " + kind + " rewards\n" + lines;
  };
  const std::string text =
      "# Transitions (DTMC)\n1 1\n0 0 1\n\n# States\n(s)\n0:(0)\n\n# Labels\n0=\"init\"\n0: 0\n" +
      part("", "State", "1 1\n0 1\n") + part("", "Transition", "1 1\n0 0 2\n") +
      part("", "State", "1 0\n") + part("", "Transition", "1 1\n0 0 4\n") +
      part(" \"t\"", "State", "1 1\n0 8\n");
  write("m.pexp", text);
  write("unnamed", text);
  EXPECT_EQ(solved("m.pexp --reward 1"), "3");
  EXPECT_EQ(solved("m.pexp --reward 2"), "4");
  EXPECT_EQ(solved("unnamed --reward t"), "8");
  expect_refusal("solve m.pexp", "3 reward structures");
  write("m.pexp", text.substr(0, text.size() - 4));
  expect_refusal("solve m.pexp --reward 1", "declares 1 reward and holds 0");
}

TEST_F(Models, BracketsWithinAWordAreNoRewards) {
  const std::string head = "@type: MDP\n@reward_models\nr\n@nr_states\n1\n@model\n";
  write("m.drn", head + "state 0 [1] at[3]\naction go[2] [4]\n0 : 1\naction go[7]\n0 : 1\n");
  EXPECT_EQ(solved("m.drn"), "5");
  EXPECT_THAT(run("solve m.drn").out, HasSubstr("go[2]"));
  EXPECT_THAT(run("solve m.drn").err, HasSubstr("brackets within a word are part of that name"));
  write("m.drn", head + "state 0 [1] init [2]\naction 0\n0 : 1\n");
  expect_refusal("solve m.drn", "two lists of rewards");
}

TEST_F(Models, PackedFilesReadAsTheirContentOrNotAtAll) {
  write("m.tra", "1 1\n0 0 1\n");
  write("m.srew", "1 1\n0 7\n");
  write("m.csv", "s,a,next,p,r\n0,0,0,1,7\n");
  ASSERT_TRUE(python(R"(
import gzip, lzma, tarfile
def save(name, data): open(name, 'wb').write(data)
csv = open('m.csv', 'rb').read()
for pack, end in [(gzip.compress, 'gz'), (lzma.compress, 'xz')]:
    for kind in 'tra', 'srew': save(f'{end}.{kind}.{end}', pack(open('m.' + kind, 'rb').read()))
    save('two.' + end, pack(csv[:9]) + pack(csv[9:]))
    save('cut.' + end, pack(csv)[:-3])
    bad = bytearray(pack(csv)); bad[-7] ^= 1; save('bad.' + end, bad)
    save('answer.' + end, pack(b'[7]'))
    with tarfile.open('one.' + end, 'w:' + end) as t: t.add('m.csv')
    with tarfile.open('many.' + end, 'w:' + end) as t: t.add('m.csv'); t.add('m.tra')
)"));
  for (const std::string end : {"gz", "xz"}) {
    for (const std::string& stem : {end + ".tra.", std::string("two."), std::string("one.")}) {
      EXPECT_EQ(solved(stem + end), "7") << stem << end;
    }
    EXPECT_EQ(run("audit m.csv --answer answer." + end).status, 0);
    expect_refusal("solve cut." + end, "damaged or cut short");
    expect_refusal("solve bad." + end, "damaged or cut short");
    expect_refusal("solve many." + end, "a tar archive of several files");
  }
  write("m.umb", read_file(scratch_.path("many.gz")));
  expect_refusal("solve m.umb", "no index.json");
}

TEST_F(Models, ADamagedOrBoundlessArchiveIsRefused) {
  write("m.csv", "s,a,next,p,r\n0,0,0,1,7\n");
  ASSERT_TRUE(python(R"(
import gzip, io, lzma, struct, tarfile, zipfile, zlib
def save(name, data): open(name, 'wb').write(data)
csv = open('m.csv', 'rb').read()
save('changed.gz', gzip.compress(csv, 0).replace(b'1,7', b'1,8'))
save('length.gz', gzip.compress(csv)[:-1] + b'\1')
xz = bytearray(lzma.compress(csv))
xz[16] = 37  # a dictionary of 1.5 GB
xz[20:24] = struct.pack('<I', zlib.crc32(xz[12:20]))
save('greedy.xz', xz)
with tarfile.open('accent.tar', 'w', encoding='utf-8') as t: t.add('m.csv', 'mod\xe8le.csv')
tar = open('accent.tar', 'rb').read()
save('cut.tar', tar[:tar.index(csv) + len(csv) - 1])
save('changed.tgz', gzip.compress(tar + bytes(200000), 0).replace(b'1,7', b'1,8'))
with tarfile.open('sparse.tar', 'w') as t:
    member = tarfile.TarInfo('m.csv')
    member.size = 1
    member.pax_headers = {'GNU.sparse.size': str(10**12), 'GNU.sparse.map': f'{10**12 - 1},1'}
    t.addfile(member, io.BytesIO(b'7'))
def npz(name, method):
    arrays = [('P', (1, 1, 1), 1), ('R', (1, 1), 7), ('discount', (), 0.5), ('\u03b8', (), 0)]
    with zipfile.ZipFile(name, 'w', method) as z:
        for key, shape, x in arrays:
            head = str({'descr': '<f8', 'fortran_order': False, 'shape': shape}).encode()
            z.writestr(key + '.npy', b'\x93NUMPY\1\0' + struct.pack('<H', len(head)) + head
                       + struct.pack('<d', x))
    return open(name, 'rb').read()
npz('lzma.npz', zipfile.ZIP_LZMA)
whole = npz('whole.npz', zipfile.ZIP_STORED)
save('changed.npz', whole.replace(struct.pack('<d', 0.5), struct.pack('<d', 0.25)))
save('header.npz', whole.replace(b'()}', b'(!}'))
save('cut.npz', whole[:whole.index(b'discount') - 30])
)"));
  EXPECT_EQ(solved("accent.tar"), "7");
  EXPECT_EQ(solved("whole.npz --discount 0.5"), "14");
  EXPECT_THAT(run("solve whole.npz --discount 0.5").err, HasSubstr("'\u03B8'"));
  for (const std::string name : {"changed.gz", "length.gz", "changed.tgz", "cut.tar"})
    expect_refusal("solve " + name, "damaged or cut short");
  expect_refusal("solve greedy.xz", "unpacks past the limit");
  expect_refusal("solve sparse.tar", "a member is sparse");
  expect_refusal("solve lzma.npz", "its method of compression is not read");
  expect_refusal("solve changed.npz", "array 'discount': ZIP bad CRC");
  expect_refusal("solve header.npz", "array 'discount': ZIP bad CRC");
  expect_refusal("solve cut.npz", "cannot read as a .npz archive");
}

TEST_F(Models, AFormatThatIsNotReadIsNamed) {
  const std::array<std::string, 3> files[] = {
      {"m.bin", "\x89HDF\r\n\x1A\n", "HDF5"},
      {"m.bin", "\x80\4\x95", "a Python pickle"},
      {"m.csv", "BZh91AY&SY\xFF", "bzip2"},
      {"m.xlsx", "PK\3\4", "an Excel workbook"},
      {"m.txt", "mdp\nmodule M\n x : [0..1];\n [] x=0 -> (x'=1);\nendmodule\n",
       "PRISM's modelling language"},
      {"m.json", R"({"jani-version": 1})", "JANI"},
      {"m.txt", "discount: 0.9\nvalues: reward\nstates: 2\nactions: 2\n", "Cassandra's"},
      {"m.json", "{\n \"0\": {\n  \"0\": [\n   [1.0, 0, 0, false]]}}", "Gymnasium's table"},
      {"m.drn", "<!DOCTYPE html>\n", "a web page"}};
  for (const auto& [name, bytes, format] : files) {
    write(name, bytes);
    expect_refusal("solve " + name, format);
    expect_refusal("solve " + name, "which is not read; ");
  }
}

TEST_F(Models, AGuessAtTheFormatHidesNoError) {
  write("m.csv", "# module one -> two\ns,a,s',p,r\n0,0,0,0.5,1\n");
  expect_refusal("solve m.csv", "m.csv: line 3: state 0, action 0: the probabilities sum to 0.5");
}

TEST_F(Models, AResultSaysThatRowsWereDividedByTheirSums) {
  write("m.csv", "s,a,next,p,r\n0,0,0,0.999,1\n");
  for (const std::string arithmetic : {"exact", "double"}) {
    const test::Run done = run("solve m.csv --json --arith " + arithmetic);
    EXPECT_THAT(nlohmann::json::parse(done.out)["notices"].dump(),
                HasSubstr("divided by their sum"));
    EXPECT_EQ(std::ranges::count(done.err, '\n'), 1);
  }
}

}  // namespace
}  // namespace rmdp::test::foreign_models
