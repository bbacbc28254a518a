// The programs' command lines and output files.
#include <fstream>

#include "files/bytes.hpp"
#include "files/output_file.hpp"
#include "program/support/command_line.hpp"
#include "support/harness.hpp"
#include "support/scratch_folder.hpp"

namespace densesi::test {
namespace {

ListedOptions some_options() {
  return ListedOptions(
      "Usage\n  -f1 A, -f2 B  a file, -or not\n  -eps_nev N\n  -eps_type NAME\n  -eps_interval X,Y\n  -hz  a flag\n"
      "  -vectors FILE\n  -csv_columns LIST\n");
}

TEST(CommandLine, DoubleDashesAndEqualSignsAreTaken) {
  EXPECT_EQ(in_petsc_form({"--f1", "a=b", "-f2=c=d", "--eps_target=-5", "-eps_interval", "-inf,1", "--hz", "-"}),
            (Arguments{"-f1", "a=b", "-f2", "c=d", "-eps_target", "-5", "-eps_interval", "-inf,1", "-hz", "-"}));
}

TEST(CommandLine, AnArgumentNeedsAnOption) {
  EXPECT_ERROR(options_in({"K.mtx"}), "'K.mtx' belongs to no option");
  EXPECT_ERROR(options_in({"-eps_target", "-5", "M.mtx"}), "'M.mtx' belongs to no option");
  EXPECT_EQ(options_in({"-info", "-F1", "-"}).back().value, "-");
}

TEST(CommandLine, AListedOptionNeedsItsValue) {
  const auto require = [](const Arguments& arguments) { some_options().require_values(options_in(arguments)); };
  EXPECT_ERROR(require({"-eps_nev", "-hz"}), "-eps_nev has no value. Give it as -eps_nev N");
  EXPECT_ERROR(require(in_petsc_form({"-f2="})), "-f2 has no value");
  EXPECT_ERROR(require({"-eps_interval", "1,5,20"}), "takes two numbers");
  EXPECT_NO_THROW(require({"-hz", "-eps_interval", "-inf,0", "-log_view"}));
}

TEST(CommandLine, ANearMissIsRefusedWithTheNameThatWasMeant) {
  const std::pair<const char*, const char*> slips[] = {
      {"-eps_nv", "-eps_nev"}, {"-esp_nev", "-eps_nev"}, {"-eps-nev", "-eps_nev"},
      {"-nev", "-eps_nev"},    {"-fl", "-f1 or -f2"},    {"-vec", "-vectors"},
      {"-vector", "-vectors"}, {"-hlep", "-help"},       {"-csv-colums", "-csv_columns"}};
  for (const auto& slip : slips)
    EXPECT_ERROR(some_options().refuse_near_miss(slip.first), text("mean ", slip.second, ".$"));
  for (const char* name : {"-ksp_type", "-pep_nev", "-st_type", "-vec_type", "-eps_krylovschur_restart", "-n", "-f1"}) {
    EXPECT_NO_THROW(some_options().refuse_near_miss(name)) << name;
  }
}

TEST(CommandLine, AReplacedValueGetsAWarning) {
  EXPECT_EQ(some_options().overridden(options_in({"-f1", "K", "-hz", "-f1", "M", "-hz"})),
            Arguments{"-f1 is given twice, and M replaces K"});
}

TEST(OutputFiles, AFileIsReplacedWholeOrNotAtAll) {
  namespace fs = std::filesystem;
  const ScratchFolder folder;
  write_file(folder / "pairs", "old");
  fs::permissions(folder / "pairs", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("pairs", folder / "link");
  OutputFile(folder / "link").write("abandoned");
  require_writable(folder / "other");
  EXPECT_EQ(read_bytes(folder / "pairs"), "old");
  write_file(folder / "link", "new");
  EXPECT_EQ(read_bytes(folder / "pairs"), "new");
  EXPECT_EQ(fs::status(folder / "pairs").permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(folder.count_files(), 2);
}

TEST(OutputFiles, GzMeansGzippedInAnyLetterCase) {
  const ScratchFolder folder;
  const std::string path = folder / "v `a` $(b).MTX.Gz";
  write_file(path, "text");
  EXPECT_EQ(std::ifstream(path).get(), 0x1F);
  EXPECT_EQ(read_bytes(path), "text");
  EXPECT_EQ(extension_of(path), ".mtx");
}

TEST(OutputFiles, TwoNamesOfANewFileAreOneFile) {
  const ScratchFolder folder;
  std::filesystem::create_directory_symlink(".", folder / "here");
  std::filesystem::create_symlink("new", folder / "link");
  for (const char* name : {"./new", "here/new", "link"})
    EXPECT_TRUE(is_same_file(folder / "new", folder / name)) << name;
  EXPECT_FALSE(is_same_file(folder / "new", folder / "new.gz"));
}

TEST(OutputFiles, AFailedWriteNamesFileAndCause) {
  const ScratchFolder folder;
  EXPECT_ERROR(write_file("/dev/full", "text"), "/dev/full: cannot write the file .No space");
  EXPECT_ERROR(require_writable(folder / "absent/pairs"), "absent/pairs: cannot write the file .No such");
  EXPECT_ERROR(require_writable(folder / ""), "Is a directory");
}

}  // namespace
}  // namespace densesi::test
