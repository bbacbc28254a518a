// The programs' command lines and output files.
#include <fstream>

#include "files/bytes.hpp"
#include "support/command_line.hpp"
#include "support/harness.hpp"
#include "support/output_file.hpp"
#include "support/scratch_folder.hpp"

namespace densesi::test {
namespace {

ListedOptions some_options() {
  return ListedOptions(
      "Usage\n  -f1 A  a file\n  -f2 B\n  -eps_nev N\n  -eps_type NAME\n  -eps_interval X,Y\n  -hz  a flag\n"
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

}  // namespace
}  // namespace densesi::test
