// std::from_chars for integers, fast_float for floats, and std::to_chars for both, as a benchmark peer. See ../native.js.
#include <algorithm>
#include <charconv>
#include <chrono>
#include <cstdio>
#include <fast_float/fast_float.h>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

// Without `flatten` the parser is not inlined, and runs at half its speed.
template <class T> __attribute__((flatten, noinline)) void parse(const char *p, const char *end, T *out) {
  while (p < end) {
    if constexpr (std::is_integral_v<T>) {
      auto result = std::from_chars(p, end, *out++);
      if (result.ec != std::errc()) return;
      p = result.ptr + 1;
    } else {
      auto result = fast_float::from_chars(p, end, *out++);
      if (result.ec != std::errc()) return;
      p = result.ptr + 1;
    }
  }
}

template <class T> __attribute__((flatten, noinline)) char *write(char *p, char *end, const std::vector<T> &values) {
  for (T value : values) {
    p = std::to_chars(p, end, value).ptr;
    *p++ = '\n';
  }
  return p;
}

template <class T> void measure(const std::string &task, const std::string &text, double milliseconds) {
  std::vector<T> expected;
  std::istringstream lines(text);
  for (std::string line; lines >> line;) {
    if constexpr (std::is_integral_v<T>) expected.push_back(std::strtoll(line.c_str(), nullptr, 10));
    else expected.push_back(std::strtod(line.c_str(), nullptr));
  }
  std::vector<T> values(expected.size());
  std::vector<char> written(32 * values.size());
  size_t size = text.size();
  bool writing = task == "write";
  auto run = [&] {
    if (writing) size = write(written.data(), written.data() + written.size(), expected) - written.data();
    else parse(text.data(), text.data() + text.size(), values.data());
  };
  run();
  if (writing) parse(written.data(), written.data() + size, values.data());
  int wrong = 0;
  for (size_t i = 0; i < values.size(); i++) wrong += values[i] != expected[i];

  std::vector<double> samples;
  for (double total = 0; samples.size() < 5 || total < milliseconds * 1e6; total += samples.back()) {
    auto start = std::chrono::steady_clock::now();
    run();
    samples.push_back(std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count());
  }
  double ns = *std::min_element(samples.begin(), samples.end());
  std::printf("{\"ns\":%g,\"mbps\":%g,\"wrong\":%d}\n", ns / values.size(), size * 1e3 / ns, wrong);
}

int main(int, char **argv) {
  std::stringstream file;
  file << std::ifstream(argv[3]).rdbuf();
  if (std::string(argv[2]) == "float") measure<double>(argv[1], file.str(), std::stod(argv[4]));
  else measure<long long>(argv[1], file.str(), std::stod(argv[4]));
}
