#include "io/stored/stored.hpp"

#include <limits>

#include "io/stored/names.hpp"
#include "io/text/decode.hpp"
#include "io/text/files.hpp"

namespace pcycle {
namespace {

template <class Id>
Id id_at(const Json& json, const NameIndex& names, const std::string& name) {
  return at_place([&] { return json.place(); }, [&] { return names.id<Id>(name); });
}

int count_in(const Json& json) {
  if (json.whole() < 0 || json.whole() > std::numeric_limits<int>::max())
    json.reject("the number is out of range");
  return static_cast<int>(json.whole());
}

}  // namespace

void Stored::refer_to(const Network& network) {
  file_.network = &network;
  file_.failures.emplace(network);
  for (const Node& node : network.nodes())
    reading() ? file_.nodes.add(node.id) : file_.quoted_nodes.push_back(json_string(node.id));
  for (const Link& link : network.links())
    reading() ? file_.links.add(link.id) : file_.quoted_links.push_back(json_string(link.id));
}

void transfer(Stored& io, bool& flag) { io.reading() ? void(flag = io.json().flag()) : io.print(flag); }
void transfer(Stored& io, double& number) {
  io.reading() ? void(number = io.json().number()) : io.print(number);
}
void transfer(Stored& io, Units& number) {
  io.reading() ? void(number = io.json().whole()) : io.print(number);
}
void transfer(Stored& io, int& count) { io.reading() ? void(count = count_in(io.json())) : io.print(count); }
void transfer(Stored& io, std::size_t& count) {
  io.reading() ? void(count = count_in(io.json())) : io.print(count);
}

void transfer(Stored& io, std::string& text) {
  io.reading() ? void(text = io.json().text()) : io.print(json_string(text));
}

void transfer(Stored& io, NodeId& node) {
  if (!io.reading()) return io.print(io.file().quoted_nodes.at(index(node)));
  node = id_at<NodeId>(io.json(), io.file().nodes, io.json().id());
}

void transfer(Stored& io, LinkId& link) {
  if (!io.reading()) return io.print(io.file().quoted_links.at(index(link)));
  link = id_at<LinkId>(io.json(), io.file().links, io.json().id());
}

void transfer(Stored& io, SlotRange& slots) {
  io.tuple("the first and the last slot", slots.first, slots.last);
}

void transfer(Stored& io, Stop& stop) {
  if (!io.reading()) return io.print(json_string(name_in(stop_names, stop)));
  stop = choice_in(stop_names, io.json().text()).value_or(Stop::unknown);
}

void transfer(Stored& io, Certificate::ByLink& figures) {
  if (!io.reading()) {
    return io.write_all("{}", figures, [&](const auto& figure) {
      io.print(fmt::format("{}: {}", io.file().quoted_links.at(index(figure.first)), figure.second));
    });
  }
  for (const std::string& id : io.json().keys())
    figures.emplace_back(id_at<LinkId>(io.json(), io.file().links, id), io.json().at(id).whole());
  std::ranges::sort(figures);
}

Units place_from(const Json& number) {
  if (number.whole() < 1) number.reject("numbers start at 1");
  return number.whole() - 1;
}

std::string kind_of_failure(const Stored& io, std::size_t failure, std::string_view listed) {
  const Failures& failures = io.file().failures.value();
  if (failures.listed_place(failure_at(failure))) return std::string(listed);
  return failures[failure_at(failure)].node ? "node" : "link";
}

void transfer_failure(Stored& io, std::string_view kind, std::size_t& failure) {
  const Failures& failures = io.file().failures.value();
  if (kind == "link") {
    LinkId link = io.reading() ? LinkId{} : failures[failure_at(failure)].links.front();
    transfer(io, link);
    if (io.reading()) failure = index(Failures::of(link));
  } else if (kind == "node") {
    NodeId node = io.reading() ? NodeId{} : failures[failure_at(failure)].node.value();
    transfer(io, node);
    if (io.reading()) failure = index(failures.of(node));
  } else if (io.reading()) {
    failure = index(failures.of_listed(place_from(io.json())));
  } else {
    io.print(failures.listed_place(failure_at(failure)).value() + 1);
  }
}

void transfer_failure_key(Stored& io, std::optional<std::size_t>& failure) {
  for (const char* kind : {"link", "node", "failure"}) {
    if (io.has(kind, failure && kind_of_failure(io, *failure, "failure") == kind))
      io.required(kind, [&](Stored& id) { transfer_failure(id, kind, present(failure)); });
  }
}

void transfer_version(Stored& io, std::string_view kind, int version, int newest) {
  io.derived("format", fmt::format("pcycle-{}", kind));
  io.derived("version", version);
  if (!io.reading()) return;
  if (kind == "design" && is_stored(io.json(), "plan"))
    fail("not a design file, but a plan; give the design that it was made from");
  if (!is_stored(io.json(), kind)) fail("not a {0} file: its 'format' is not 'pcycle-{0}'", kind);
  const Json given = io.json().at("version");
  if (given.whole() > newest) {
    given.reject(
        fmt::format("the file has version {}, and this pcycle reads up to version {}; upgrade pcycle",
                    given.whole(), newest));
  }
  if (given.whole() < 1) given.reject("versions start at 1");
}

Json stored_json(const std::filesystem::path& path) {
  Notices notices;
  const std::string text = decode_text(read_bytes(path, limits::design_file_mib), notices);
  return Json::parse(text, "channels");
}

bool is_stored(const Json& root, std::string_view kind) {
  const auto format = root.find("format");
  return format && format->is_text() && format->text() == fmt::format("pcycle-{}", kind);
}

}  // namespace pcycle
