// zip, tar, bzip2 and xz, as libarchive writes them.
#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <utility>

#include "io/fixtures.hpp"

namespace mmcc::test {
namespace {

using Members = std::vector<std::pair<std::string, std::string>>;

std::string archived(int format, int filter, const Members& members) {
  std::string bytes(std::size_t{1} << 20, '\0');
  std::size_t size = 0;
  archive* const writer = archive_write_new();
  archive_write_set_format(writer, format);
  archive_write_add_filter(writer, filter);
  archive_write_set_bytes_in_last_block(writer, 1);
  archive_write_open_memory(writer, bytes.data(), bytes.size(), &size);
  for (const auto& [name, text] : members) {
    archive_entry* const entry = archive_entry_new();
    archive_entry_set_pathname(entry, name.c_str());
    archive_entry_set_filetype(entry, name.ends_with('/') ? AE_IFDIR : AE_IFREG);
    archive_entry_set_size(entry, std::ssize(text));
    EXPECT_EQ(archive_write_header(writer, entry), ARCHIVE_OK);
    archive_write_data(writer, text.data(), text.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  bytes.resize(size);
  return bytes;
}

constexpr std::array<std::pair<int, int>, 5> kArchives{{
    {ARCHIVE_FORMAT_ZIP, ARCHIVE_FILTER_NONE},
    {ARCHIVE_FORMAT_TAR_GNUTAR, ARCHIVE_FILTER_NONE},
    {ARCHIVE_FORMAT_TAR_USTAR, ARCHIVE_FILTER_GZIP},
    {ARCHIVE_FORMAT_TAR_USTAR, ARCHIVE_FILTER_BZIP2},
    {ARCHIVE_FORMAT_TAR_USTAR, ARCHIVE_FILTER_XZ},
}};

TEST(Archives, GiveTheirOneGraphOrAskWhich) {
  for (const auto& [format, filter] : kArchives) {
    const std::string one = archived(
        format, filter,
        {{"d/", ""}, {"d/README.txt", "x"}, {"d/e.sif", "a pp b\n"}, {"__MACOSX/d/._e.sif", "x"}});
    const std::string two =
        archived(format, filter, {{"d/a.txt", "1 2\n"}, {"d/b.txt", "3 4\n5\n"}});
    expect_readings({
        {one, "a|b| 0-1"},
        {two, "g: the archive holds 'd/a.txt' and 'd/b.txt'"},
        {two, "1|2| 0-1", "", {.member = "a.txt"}},
        {two, "g/d/b.txt:2: expected two names", "", {.member = "d/b.txt"}},
        {two, "no file 'c.txt', only 'd/a.txt' and", "", {.member = "c.txt"}},
    });
  }
  expect_readings({{"1 2\n", "--member applies only", "", {.member = "a"}}});
}

TEST(Archives, ReportTheirLayers) {
  const std::string inner = archived(ARCHIVE_FORMAT_RAW, ARCHIVE_FILTER_XZ, {{"e", "1 2\n"}});
  const ReadReport report =
      parse(archived(ARCHIVE_FORMAT_TAR_USTAR, ARCHIVE_FILTER_BZIP2, {{"e.xz", inner}})).report;
  EXPECT_EQ(report.compression, "bzip2+tar+xz");
  EXPECT_EQ(report.member, "e.xz");
}

TEST(Archives, ACutOneIsNeverReadInPart) {
  std::string text;
  for (int u = 0; u < 400; ++u) text += std::to_string(u * u) + ' ' + std::to_string(u + 7) + '\n';
  const std::string whole = outcome(text);
  std::vector<std::string> packed{archived(ARCHIVE_FORMAT_RAW, ARCHIVE_FILTER_BZIP2, {{"e", text}}),
                                  archived(ARCHIVE_FORMAT_RAW, ARCHIVE_FILTER_XZ, {{"e", text}})};
  for (const auto& [format, filter] : kArchives)
    packed.push_back(archived(format, filter, {{"e", text}}));
  for (const std::string& bytes : packed) {
    EXPECT_EQ(outcome(bytes), whole);
    for (std::size_t size = 16; size < bytes.size(); size += 61) {
      EXPECT_THAT(outcome(bytes.substr(0, size)), testing::AnyOf(StartsWith("g:"), whole)) << size;
    }
  }
}

}  // namespace
}  // namespace mmcc::test
