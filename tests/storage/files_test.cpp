#include "isph/core/errors.hpp"
#include "isph/storage/output_folder.hpp"
#include "isph/storage/tables.hpp"
#include "storage/full_disk.hpp"
#include "storage/scratch_folder.hpp"
#include "support/catch.hpp"

namespace isph {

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

TEST_CASE("a table goes back to a checkpoint whatever its line ends, and keeps its columns") {
  const ScratchFolder folder;
  Archive stored;
  {
    SeriesTable table(folder.path / "series.csv");
    table.add_row(0, 0, {{"a", 1}});
    table.exchange(stored);
  }
  folder.write("series.csv", "time,step,a\r\n0,0,1\r\n1,5,2\r\n2,1");
  Archive loaded(stored.entries());
  SeriesTable table(folder.path / "series.csv");
  CHECK(table.exchange(loaded));
  table.add_row(1, 5, {{"newer", 9}, {"a", 3}});
  CHECK(folder.read("series.csv") == "time,step,a\r\n0,0,1\r\n1,5,3\n");
}

TEST_CASE("an output folder is replaced only on request, and only the files of a run") {
  const ScratchFolder folder;
  {
    const OutputFolder first(folder.path, false, "first: 1\n");
    CHECK_THROWS_WITH(OutputFolder(folder.path, true, ""), ContainsSubstring("another run"));
    CHECK_THAT(folder.read("case.yaml"), ContainsSubstring("first"));
  }
  const std::vector<std::string> results{
      "snapshot_000003.hdf",    "snapshot_000004.hdf.partial", "walls.hdf", "drops.csv", "checkpoint.h5",
      "checkpoint.previous.h5", "checkpoint.h5.partial"};
  const std::vector<std::string> others{"notes.txt", "snapshot_best.hdf", "snapshot_000003.hdf.png",
                                        "snapshot_1.hdf"};
  for (const auto& names : {results, others}) {
    for (const std::string& name : names) folder.write(name, "x");
  }
  CHECK_THROWS_WITH(OutputFolder(folder.path, false, ""), ContainsSubstring("RunOptions::overwrite"));
  CHECK(folder.has(results[0]));

  const OutputFolder second(folder.path, true, "second: 2\n");
  for (const std::string& name : results) CHECK_FALSE(folder.has(name));
  for (const std::string& name : others) CHECK(folder.has(name));
  CHECK_THAT(folder.read("case.yaml"), ContainsSubstring("second"));
  CHECK_THROWS_WITH(OutputFolder::remove_results(folder.path), ContainsSubstring("another run"));
}

TEST_CASE("a log that was cut off in its first line does not block the folder") {
  const ScratchFolder folder;
  folder.write("run.log", GENERATE("", "isph ru", "isph run log"));
  const OutputFolder run(folder.path, false, "");
  CHECK(folder.read("run.log") == "isph run log\n");
}

TEST_CASE("removing a folder's results leaves the user's files") {
  const ScratchFolder folder;
  { const OutputFolder run(folder.path, false, ""); }
  for (const char* name : {"series.csv", "notes.txt"}) folder.write(name, "x");
  OutputFolder::remove_results(folder.path);
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path), {}) == 1);
  CHECK(folder.has("notes.txt"));
}

TEST_CASE("a user's own file with the name of a result is never replaced") {
  const ScratchFolder folder;
  const std::string name = GENERATE("case.yaml", "run.log", "series.csv", "checkpoint.h5");
  folder.write(name, "mine");
  CHECK_THROWS_WITH(OutputFolder(folder.path, true, ""), ContainsSubstring("not written by isph"));
  CHECK(folder.read(name) == "mine");
  CHECK_THROWS_AS(OutputFolder(folder.path / name, true, ""), InputError);
  CHECK_THROWS_AS(OutputFolder(folder.path / name / "below", true, ""), WriteError);
}

}  // namespace isph
