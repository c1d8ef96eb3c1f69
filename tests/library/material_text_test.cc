// Reading materials: ordinary variations give the same material, and mistakes are named.
#include "host.h"

#include <clocale>
#include <filesystem>
#include <fstream>
#include <gmock/gmock.h>

namespace {
using testing::AllOf;
using testing::HasSubstr;

std::string formatted(const shale_material *material) {
  std::array<char, 4096> text{};
  require(shale_material_format(material, text.data(), text.size(), nullptr));
  return text.data();
}

std::string replaced(std::string text, const std::string &from, const std::string &to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

// The material in canonical form, or the message that refuses it.
std::string outcome(shale_status (*read)(const char *, shale_material **),
                    const std::string &from) {
  shale_material *material = nullptr;
  if (read(from.c_str(), &material) != SHALE_SUCCESS) return shale_last_error();
  return formatted(Material(material, shale_material_destroy).get());
}

std::string from_text(const std::string &contents) {
  return outcome(shale_material_parse, material_text(contents));
}

class MaterialFiles : public testing::Test {
protected:
  MaterialFiles() { std::filesystem::create_directories(folder); }
  ~MaterialFiles() override { std::filesystem::remove_all(folder); }
  std::string load(const std::string &bytes, const std::string &name = "a file.prm") const {
    std::ofstream(folder / name, std::ios::binary) << bytes;
    return outcome(shale_material_load, folder / name);
  }
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("shale test " + std::to_string(getpid()));
  const std::string plain = material_text(haynesville()), expected = from_text(haynesville());
};

TEST_F(MaterialFiles, PresetsEqualTheShippedFiles) {
  for (const std::string name : {"haynesville", "eagle_ford", "barnett"})
    EXPECT_EQ(outcome(shale_material_preset, name),
              outcome(shale_material_load, SOURCE_DIR "/prm/materials/" + name + ".prm"));
  EXPECT_EQ(outcome(shale_material_preset, "Haynesville"), expected);
  EXPECT_THAT(outcome(shale_material_preset, "granite"), HasSubstr("eagle_ford"));
}

TEST_F(MaterialFiles, EncodingsAndSpellingsDoNotMatter) {
  std::string little = "\xFF\xFE", big, upper;
  for (const char c : plain) {
    little += {c, '\0'};
    big += {'\0', c};
    upper += static_cast<char>(std::toupper(c));
  }
  for (const std::string &bytes :
       {little, big, "\xEF\xBB\xBF" + plain, "# 20\xB0\n" + replaced(plain, " ", "\xA0"),
        replaced(plain, " ", "\xC2\xA0"), replaced(plain, " ", " \t"),
        replaced(plain, "\n", "\r\n"), replaced(plain, "\n", "\r"),
        replaced(plain, "= ", "= \\\n  "), replaced(plain, "\n", " # note\n"),
        plain.substr(0, plain.size() - 1),
        replaced(replaced(upper, "SOFT LAYER", "Soft layer"), "HARD LAYER", "Hard layer")})
    EXPECT_EQ(load(bytes), expected);
  for (const char *keys : {"Bulk modulus = 5.9e9", "Bulk modulus = 5900MPa", "Bulk modulus=59 kbar",
                           "Plastic compressibility = 8.0D-4", "Volume fraction = 45.5 %",
                           "Relaxation time = 20000ms", "Law = \"Viscoplastic Cam–Clay\""})
    EXPECT_EQ(from_text(haynesville(keys)), expected) << keys;
}

TEST_F(MaterialFiles, IncludesLookBesideTheFileAndLaterSettingsWin) {
  load(material_text(haynesville("Poisson ratio = 0.1")), "base rock.prm");
  EXPECT_EQ(load("include base rock.prm\n" +
                 material_text(section("Soft layer", "Poisson ratio = 0.28"))),
            expected);
  EXPECT_THAT(load("\ninclude gone.prm"), AllOf(HasSubstr("a file.prm:2"), HasSubstr("gone.prm")));
  load("include a file.prm", "b.prm");
  EXPECT_THAT(load("include b.prm"), HasSubstr("cycle"));
}

TEST_F(MaterialFiles, LimitsAreRefusedQuickly) {
  for (int i = 0; i < 40; ++i) {
    const std::string next = "include " + std::to_string(i + 1) + "\n";
    std::ofstream(folder / std::to_string(i)) << next << next;
  }
  EXPECT_THAT(load("include 0"), HasSubstr("at most 32 deep"));
  load("", "40");
  EXPECT_THAT(load("include 20"), HasSubstr("10,000 includes"));
  EXPECT_THAT(load(std::string(17 << 20, '#')), HasSubstr("16 MiB"));
  EXPECT_THAT(load(replaced(std::string(99, '.'), ".", "subsection A\n")), HasSubstr("16 deep"));
  EXPECT_THAT(load(std::string("PK\3\4\0\0", 6)), HasSubstr("not plain text"));
}

TEST(MaterialText, MistakesNameTheLineTheKeyAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"Bulk modulous = 5 GPa", "did you mean 'Bulk modulus'"},
      {"Bulk modulus = 5 m", "wrong dimension"},
      {"Bulk modulus = 5 GPx", "unknown unit"},
      {"Bulk modulus = 5.9", "5.9 GPa"},
      {"Bulk modulus = 5,9 GPa", "decimal point"},
      {"Bulk modulus = 5900 mPa", "milli"},
      {"Bulk modulus = nan", "not a finite number"},
      {"Bulk modulus = 1e300 GPa", "too large"},
      {"Volume fraction = 45.5", "[0, 1]"},
      {"Poisson ratio = 0.5", "(-1, 0.5)"},
      {"Cohesion = 1 MPa", "drucker-prager"},
      {"Law = viscoplastic camcley", "did you mean 'viscoplastic cam-clay'"}};
  for (const auto &[keys, cause] : cases)
    EXPECT_THAT(from_text(haynesville(keys)),
                AllOf(HasSubstr(":12: Material/Soft layer/" + keys.substr(0, keys.find(" ="))),
                      HasSubstr(cause)));
}

TEST(MaterialText, AllMistakesComeInOnePass) {
  EXPECT_THAT(from_text(haynesville("Poisson ratio = 2; Relaxation tim = 1") +
                        section("Hard layer", "Volume fraction = 0.6") + "sett x = 1\n"),
              AllOf(HasSubstr("Poisson"), HasSubstr("Relaxation tim"), HasSubstr("sum to 1.055"),
                    HasSubstr("sett")));
}

TEST(MaterialText, OtherBlocksArePassedOverUnlessMeantForTheMaterial) {
  const std::string text =
      "subsection Material\nsubsection A layer\nset Law = elastic\nset Bulk modulus = 1 GPa\n"
      "set Poisson ratio = 0\nend\nend\n";
  shale_material *material = nullptr;
  EXPECT_EQ(shale_material_parse((text + "set A layer/Poisson ratio = 0.1").c_str(), &material),
            SHALE_ERROR_INPUT);
  EXPECT_THAT(shale_last_error(), testing::HasSubstr("belongs inside 'Material'"));
  EXPECT_EQ(shale_material_parse((text + "set Boundary layer/Cells = 3").c_str(), &material),
            SHALE_SUCCESS);
  shale_material_destroy(material);
}

TEST(MaterialText, StacksAreChecked) {
  std::string nine;
  for (int i = 0; i < 9; ++i) nine += section(std::to_string(i) + " layer", "Law = elastic");
  EXPECT_THAT(from_text(nine), HasSubstr("at most 8 layers"));
  EXPECT_THAT(from_text(""), HasSubstr("needs a layer"));
  EXPECT_THAT(from_text(haynesville() +
                        section("Bedding interface",
                                "Cohesion = 0; Friction angle = 10°; Dilation angle = 20°")),
              HasSubstr("must not exceed"));
}

TEST(MaterialText, FormattingIsExact) {
  const std::string once = from_text(haynesville("Bulk modulus = 855722.6 psi"));
  EXPECT_EQ(outcome(shale_material_parse, once), once);
  shale_material *material = nullptr;
  require(shale_material_parse(once.c_str(), &material));
  double bulk = 0;
  require(shale_material_get(material, "soft layer/bulk modulus", &bulk));
  EXPECT_DOUBLE_EQ(bulk, 855722.6 * 0.45359237 * 9.80665 / (0.0254 * 0.0254));
  shale_material_destroy(material);
}

// CTest compiles this locale into the build folder.
TEST(MaterialText, TheHostsLocaleDoesNotMatter) {
  const std::string expected = from_text(haynesville());
  if (std::setlocale(LC_ALL, "tr_TR.UTF-8") == nullptr) GTEST_SKIP() << "no Turkish locale";
  ASSERT_STREQ(std::localeconv()->decimal_point, ",");
  EXPECT_EQ(from_text(haynesville("POISSON RATIO = 0.28")), expected);
  EXPECT_THAT(from_text(haynesville("Poisson ratio = 0.7")), HasSubstr("0.7 is outside"));
  EXPECT_STREQ(std::localeconv()->decimal_point, ",");
  (void)std::setlocale(LC_ALL, "C");
}

} // namespace
