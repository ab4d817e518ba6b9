// The text is cut into pieces at line ends, and a few pieces for each thread are parsed at a time.
// A cut may fall inside a quoted name. The piece before it then runs past the cut, and the piece
// after it, with any error it met, is parsed again from the right place.
#include "io/pair_lines.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <utility>
#include <vector>

#include "io/numbers.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kPiecesPerThread = 4;
constexpr std::size_t kBufferedIds = 256;
constexpr std::size_t kSampledBytes = std::size_t{1} << 16;

struct Piece {
  const char* begin = nullptr;
  const char* end = nullptr;
  const char* reached = nullptr;  // Where parsing stopped.
  std::exception_ptr error{};
};

// Takes lines for as long as they hold just two ids, and returns the first that does not.
const char* take_id_lines(const PairLines& lines, const char* line, const char* end,
                          RecordBatch& batch) {
  const char separator = lines.separator;
  const char other_separator = separator == kBlanks ? '\t' : separator;
  const std::uint64_t lowest = lines.lowest_id;
  const std::uint64_t highest = lines.highest_id;
  // On the stack, where the compiler need not fear that the text overlaps it.
  std::array<std::uint64_t, kBufferedIds> ids;
  std::size_t count = 0;
  while (line < end) {
    std::uint64_t u = 0;
    std::uint64_t v = 0;
    const char* at = scan_id(line, u);
    if (at == nullptr || (*at != separator && *at != other_separator)) break;
    at = scan_id(at + 1, v);
    if (at == nullptr) break;
    while (*at == ' ') ++at;
    if (*at == '\r') ++at;
    if (*at != '\n' || std::min(u, v) < lowest || std::max(u, v) > highest) break;
    ids[count++] = u;
    ids[count++] = v;
    if (count == ids.size()) batch.add_ids({ids.data(), std::exchange(count, 0)});
    line = at + 1;
  }
  if (count != 0) batch.add_ids({ids.data(), count});
  return line;
}

void parse_piece(const TextFile& file, const PairLines& lines, bool fast_ids, Piece& piece,
                 RecordBatch& batch) {
  batch.clear();
  piece.error = nullptr;
  RecordScanner scanner(file, lines.separator, piece.begin, piece.end, lines.quoting);
  try {
    for (;;) {
      if (fast_ids) scanner.skip_to(take_id_lines(lines, scanner.position(), piece.end, batch));
      if (!scanner.next()) break;
      lines.add_record(scanner, batch);
    }
  } catch (const ParseError&) {
    piece.error = std::current_exception();
  }
  piece.reached = scanner.position();
}

// The start of the first line that is more than bytes after begin.
const char* cut_after(const TextFile& file, const char* begin, std::size_t bytes) {
  if (static_cast<std::size_t>(file.end() - begin) <= bytes) return file.end();
  const char* const end = begin + bytes + rest_of_line(begin + bytes).size();
  return end + (end[0] == '\r' && end[1] == '\n' ? 2 : 1);
}

// A little over what the first lines suggest, so that the records are seldom moved.
std::size_t likely_records(std::string_view body) {
  const std::string_view sample = body.substr(0, kSampledBytes);
  const auto lines = static_cast<std::size_t>(std::ranges::count(sample, '\n'));
  return (lines + lines / 8) * (body.size() / kSampledBytes + 1);
}

}  // namespace

void parse_pair_lines(Context& context, const TextFile& file, const PairLines& lines,
                      const ParseTuning& tuning, GraphBuilder& builder) {
  builder.expect_records(likely_records({lines.begin, file.end()}));
  std::vector<RecordBatch> batches(kPiecesPerThread * static_cast<std::size_t>(context.threads()));
  std::vector<Piece> pieces;
  const auto parse = [&](std::size_t i) {
    parse_piece(file, lines, tuning.fast_ids, pieces[i], batches[i]);
  };
  for (const char* reached = lines.begin; reached < file.end();) {
    context.throw_if_cancelled();
    pieces.clear();
    for (const char* at = reached; at < file.end() && pieces.size() < batches.size();) {
      pieces.push_back({.begin = at, .end = cut_after(file, at, tuning.piece_bytes)});
      at = pieces.back().end;
    }
    context.run_tasks(pieces.size(), [&](std::size_t i, int) { parse(i); });
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      if (pieces[i].begin != reached) {
        pieces[i].begin = reached;
        parse(i);
      }
      if (pieces[i].error) std::rethrow_exception(pieces[i].error);
      reached = pieces[i].reached;
    }
    builder.append(std::span(batches).first(pieces.size()));
  }
}

}  // namespace mmcc
