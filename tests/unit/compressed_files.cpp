#include "support/text_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/traces.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

TEST_CASE("gzip and xz give the text that went in, and say when they are damaged") {
  const std::string tool = GENERATE("gzip", "xz");
  const Sandbox sandbox;
  sandbox.run("seq 200000 >plain; " + tool + " <plain >packed; cat packed packed >twice");
  const std::string plain = sandbox.read("plain");
  const std::string packed = sandbox.read("packed");
  CHECK((read_text_file(sandbox / "packed") == plain));
  CHECK((read_text_file(sandbox / "twice") == plain + plain));
  for (const std::size_t missing : {std::size_t{1}, packed.size() / 2}) {
    sandbox.write("short", packed.substr(0, packed.size() - missing));
    CHECK_THROWS_WITH(read_text_file(sandbox / "short"), Contains("cut short"));
  }
  std::string flipped = packed;
  flipped[flipped.size() - 6] ^= 1;
  sandbox.write("flipped", flipped);
  CHECK_THROWS_WITH(read_text_file(sandbox / "flipped"), Contains("damaged"));
}

TEST_CASE("A compressed file may end with a block") {
  const std::string tool = GENERATE("gzip", "xz");
  const Sandbox sandbox;
  sandbox.run("yes | head -c 131072 | " + tool + " >packed");
  CHECK(read_text_file(sandbox / "packed").size() == 2 * ByteReader::block_size);
}

TEST_CASE("Limits of size hold for what a file unpacks to") {
  const std::string tool = GENERATE("gzip", "xz -0");
  const Sandbox sandbox;
  sandbox.run("yes | tr -d '\\n' | head -c 5000000 | " + tool + " >t");
  CHECK_THROWS_WITH(read_text_file(sandbox / "t"),
                    Contains("the file is larger than the limit of 4 MiB when unpacked"));
  CHECK_THROWS_WITH(replay_in(sandbox), Contains("a line is larger than the limit of 4 MiB"));
}

TEST_CASE("A compressed trace is replayed, and other archives are named") {
  const Sandbox sandbox;
  sandbox.run("echo '0x40 W' | xz >t");
  CHECK(requests_of(replay_in(sandbox)) == "0@0 W 40");
  CHECK_THROWS_WITH(replay_of("BZh91AY&SY"), Contains("bzip2"));
  CHECK_THROWS_WITH(replay_of("\x28\xB5\x2F\xFD"), Contains("zstd"));
}

}  // namespace
}  // namespace crosspoint
