// From bytes to text, and from text to a file.

#include <gtest/gtest.h>

#include "io/text/files.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

TEST(Decoding, EveryUsualEncodingGivesTheSameNames) {
  const auto with_name = [](const std::string& name) {
    return "{\"nodes\": [{\"id\": \"" + name + "\"}],\r\n\"links\": []}";
  };
  std::string utf16 = "\xFF\xFE";
  for (const char byte : with_name("K\xF6ln")) utf16 += {byte, '\0'};
  for (const std::string& bytes :
       {"\xEF\xBB\xBF" + with_name("Köln"), with_name("K\xF6ln"), utf16, utf16.substr(2)}) {
    EXPECT_EQ(read_text(bytes).network.nodes().at(0).id, "Köln");
  }
  EXPECT_HAS(notices_of(read_text(with_name("K\xF6ln"))), "read as Windows-1252");
  EXPECT_HAS(reading_error(with_name("Köln K\xF6ln")), "mixes UTF-8 with another encoding");
}

TEST(Writing, ReplacesTheFileBehindALinkAndKeepsItsMode) {
  namespace fs = std::filesystem;
  const TempFile target("old");
  const TempFile link("");
  fs::remove(link.path());
  fs::create_symlink(target.path(), link.path());
  fs::permissions(target.path(), fs::perms::owner_read | fs::perms::owner_write);
  write_atomically(link.path(), "new");
  EXPECT_EQ(read_bytes(target.path()), "new");
  EXPECT_TRUE(fs::is_symlink(link.path()));
  EXPECT_EQ(fs::status(target.path()).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_HAS(error_of([] { write_atomically("no/such/folder/d.json", ""); }),
             "no/such/folder/d.json: cannot write");
}

}  // namespace
}  // namespace pcycle::test
