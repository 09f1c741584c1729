#include <sys/resource.h>

#include <csignal>

#include "isph/core/errors.hpp"
#include "isph/storage/output_folder.hpp"
#include "isph/storage/series_table.hpp"
#include "storage/scratch_folder.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

/// Runs `write` as if the disk were full once a file has 10 bytes, and returns the message of its WriteError.
template <class Write>
std::string failure_on_full_disk(const Write& write) {
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{10, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  std::string message;
  try {
    write();
  } catch (const WriteError& error) {
    message = error.what();
  }
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  return message;
}

}  // namespace

TEST_CASE("a failed write leaves the earlier file, and no part of the new one") {
  const ScratchFolder folder;
  write_whole(folder.path / "whole", "old");
  CHECK_THAT(failure_on_full_disk([&] { write_whole(folder.path / "whole", "far too long to fit"); }),
             ContainsSubstring("whole"));
  CHECK(folder.read("whole") == "old");
  CHECK_FALSE(folder.has("whole.partial"));

  GrowingFile rows(folder.path / "rows");
  rows.append("1,2\n");
  CHECK_THAT(failure_on_full_disk([&] { rows.append("3,4,5,6,7,8\n"); }), ContainsSubstring("rows"));
  CHECK(folder.read("rows") == "1,2\n");
}

TEST_CASE("a reader keeps the file that it opened") {
  const ScratchFolder folder;
  write_whole(folder.path / "file", "old");
  std::ifstream reader(folder.path / "file");
  write_whole(folder.path / "file", "new");
  std::string seen;
  reader >> seen;
  CHECK(seen == "old");
  CHECK(folder.read("file") == "new");
}

TEST_CASE("the series leaves a missing value empty, and keeps names as text") {
  const ScratchFolder folder;
  SeriesTable table(folder.path / "series.csv");
  table.add_row(0, 0, {{"a,\"b\"", 1.5}, {"=c", std::nullopt}});
  table.add_row(0.1 + 0.2, 7, {{"a,\"b\"", std::nullopt}, {"=c", -2e-9}});
  CHECK(folder.read("series.csv") == "time,step,\"a,\"\"b\"\"\",'=c\n0,0,1.5,\n0.3,7,,-2e-09\n");
}

TEST_CASE("an output folder is replaced only on request, and only the files of a run") {
  const ScratchFolder folder;
  {
    const OutputFolder first(folder.path, false, "first: 1\n");
    CHECK_THROWS_WITH(OutputFolder(folder.path, true, ""), ContainsSubstring("another run"));
    CHECK_THAT(folder.read("case.yaml"), ContainsSubstring("first"));
  }
  const std::vector<std::string> results{"snapshot_000003.hdf", "snapshot_000004.hdf.partial", "walls.hdf"};
  const std::vector<std::string> others{"notes.txt", "snapshot_best.hdf", "snapshot_000003.hdf.png",
                                        "snapshot_1.hdf"};
  for (const auto& names : {results, others}) {
    for (const std::string& name : names) folder.write(name, "x");
  }
  CHECK_THROWS_WITH(OutputFolder(folder.path, false, ""), ContainsSubstring("--overwrite"));
  CHECK(folder.has(results[0]));

  const OutputFolder second(folder.path, true, "second: 2\n");
  for (const std::string& name : results) CHECK_FALSE(folder.has(name));
  for (const std::string& name : others) CHECK(folder.has(name));
  CHECK_THAT(folder.read("case.yaml"), ContainsSubstring("second"));
}

TEST_CASE("a user's own file with the name of a result is never replaced") {
  const ScratchFolder folder;
  const std::string name = GENERATE("case.yaml", "run.log", "series.csv");
  folder.write(name, "mine");
  CHECK_THROWS_WITH(OutputFolder(folder.path, true, ""), ContainsSubstring("not written by isph"));
  CHECK(folder.read(name) == "mine");
  CHECK_THROWS_AS(OutputFolder(folder.path / name, true, ""), InputError);
  CHECK_THROWS_AS(OutputFolder(folder.path / name / "below", true, ""), WriteError);
}

}  // namespace isph
