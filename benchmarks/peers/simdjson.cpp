// simdjson's On-Demand parser on a file of JSON Lines, as a benchmark peer. It adds up four fields, as the others do.
// Its arguments are the file, its rows, and then for each field its kind, its path with slashes, and its total.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <deque>
#include <fcntl.h>
#include <simdjson.h>
#include <sstream>
#include <string>
#include <unistd.h>
#include <unordered_set>
#include <vector>

using namespace simdjson;

enum Kind { Path, Integer, Time, Category };

struct Node {
  std::string key;
  Kind kind = Path;
  std::deque<Node> children;
  double total = 0, expected = 0;
  std::deque<std::string> texts;
  std::unordered_set<std::string_view> seen;
};

// The milliseconds of a time such as 2026-03-01T09:00:00.123Z, by Howard Hinnant's days_from_civil. It checks nothing.
static double millisOf(std::string_view text) {
  auto digits = [&](int at, int count) {
    int value = 0;
    while (count--) value = 10 * value + text[at++] - '0';
    return value;
  };
  int month = digits(5, 2), year = digits(0, 4) - (month <= 2);
  long days = 365L * year + year / 4 - year / 100 + year / 400 + (153 * ((month + 9) % 12) + 2) / 5 + digits(8, 2) - 719469;
  return (((days * 24 + digits(11, 2)) * 60 + digits(14, 2)) * 60 + digits(17, 2)) * 1000 + digits(20, 3);
}

// It goes through the members once, and no further than the last that is wanted.
static void add(ondemand::object object, Node &parent) {
  size_t left = parent.children.size();
  for (ondemand::field field : object) {
    for (Node &node : parent.children) {
      if (!field.key().unsafe_is_equal(node.key)) continue;
      if (node.kind == Path) add(field.value().get_object(), node);
      else if (node.kind == Integer) node.total += int64_t(field.value());
      else if (node.kind == Time) node.total += millisOf(field.value().raw_json_token().substr(1));
      else {
        std::string_view text = field.value().get_string();
        if (!node.seen.count(text)) node.seen.insert(node.texts.emplace_back(text));
        node.total += text.size();
      }
      if (--left == 0) return;
      break;
    }
  }
}

// Chunks of this size stay in the processor's cache.
constexpr size_t CHUNK = 1 << 17;

static size_t readAll(const char *path, Node &root) {
  static std::vector<char> buffer(2 * CHUNK + SIMDJSON_PADDING);
  static ondemand::parser parser;
  int file = open(path, O_RDONLY);
  size_t size = 0, kept = 0;
  for (ssize_t count; (count = read(file, buffer.data() + kept, CHUNK)) > 0; size += count) {
    char *start = buffer.data(), *end = start + kept + count;
    char *rest = static_cast<char *>(memrchr(start, '\n', end - start)) + 1;
    ondemand::document_stream lines = parser.iterate_many(start, rest - start, 2 * CHUNK);
    for (auto line : lines) add(line.get_object(), root);
    std::memmove(start, rest, kept = end - rest);
  }
  close(file);
  return size;
}

int main(int count, char **words) {
  Node root;
  std::vector<Node *> fields;
  for (int n = 3; n < count; n += 3) {
    Node *node = &root;
    std::istringstream path(words[n + 1]);
    for (std::string key; std::getline(path, key, '/');) {
      auto &children = node->children;
      auto found = std::find_if(children.begin(), children.end(), [&](Node &child) { return child.key == key; });
      node = found == children.end() ? &children.emplace_back() : &*found;
      node->key = key;
    }
    std::string kind = words[n];
    node->kind = kind == "time" ? Time : kind == "category" ? Category : Integer;
    node->expected = std::stod(words[n + 2]);
    fields.push_back(node);
  }
  double ns = INFINITY;
  size_t size = 0;
  for (int pass = 0; pass < 3; pass++) {
    for (Node *field : fields) field->total = 0;
    auto start = std::chrono::steady_clock::now();
    size = readAll(words[1], root);
    ns = std::min(ns, std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count());
  }
  int wrong = 0;
  for (Node *field : fields) wrong += !(std::abs(field->total - field->expected) <= 1e-9 * field->expected);
  std::printf("{\"ns\":%g,\"mbps\":%g,\"wrong\":%d}\n", ns / std::stod(words[2]), size * 1e3 / ns, wrong);
}
