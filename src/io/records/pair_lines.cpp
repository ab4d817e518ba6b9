// Each window of the text is cut into pieces at line ends, and these are parsed in parallel while
// the next window is read.
// A cut may fall inside a quoted name. The piece before it then runs past the cut, and the piece
// after it, with any error it met, is parsed again from the right place.
#include "io/records/pair_lines.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <utility>
#include <vector>

#include "core/ranks.hpp"
#include "io/text/id_pairs.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

// Ids are handed to the batch this many at a time. Even, since they come in pairs.
constexpr std::size_t kBufferedIds = 256;
// The number of records is guessed from this much text, and raised by one part in kRecordMargin.
constexpr std::size_t kSampledBytes = std::size_t{1} << 16;
constexpr std::size_t kRecordMargin = 8;

struct Piece {
  const char* begin = nullptr;
  const char* end = nullptr;
  const char* reached = nullptr;  // Where parsing stopped.
  bool runs_on = false;           // The record there may end in the next window.
  std::exception_ptr error{};
};

// Takes lines for as long as they hold just two ids, and returns the first that does not.
const char* take_id_lines(const PairLines& lines, const char* line, const char* end,
                          RecordBatch& batch) {
  const char separator = lines.dialect.separator;
  const char other_separator = separator == kBlanks ? '\t' : separator;
  const std::uint64_t lowest = lines.lowest_id;
  if (lines.highest_id < lowest) return line;
  const std::uint64_t span = lines.highest_id - lowest;
  // On the stack, where the compiler need not fear that the text overlaps it.
  std::array<std::uint64_t, kBufferedIds> ids;
  std::size_t count = 0;
  while (line < end) {
    std::array<std::uint64_t, 2> pair{};
    char between = 0;
    const char* at = scan_id_pair(line, pair.data(), between);
    if (at == nullptr) [[unlikely]] {
      at = scan_id(line, pair[0]);
      if (at == nullptr || is_line_end(*at)) break;
      between = *at;
      at = scan_id(at + 1, pair[1]);
      if (at == nullptr) break;
    }
    if (between != separator && between != other_separator) break;
    if (*at != '\n') {
      while (*at == ' ') ++at;
      if (*at == '\r') ++at;
      if (*at != '\n') break;
    }
    if (pair[0] - lowest > span || pair[1] - lowest > span) break;
    ids[count++] = pair[0];
    ids[count++] = pair[1];
    if (count == ids.size()) batch.add_ids({ids.data(), std::exchange(count, 0)});
    line = at + 1;
  }
  if (count != 0) batch.add_ids({ids.data(), count});
  return line;
}

void parse_piece(const TextWindow& window, const PairLines& lines, bool fast_ids, Piece& piece,
                 RecordBatch& batch) {
  batch.clear();
  piece.error = nullptr;
  piece.runs_on = false;
  RecordScanner scanner(window, lines.dialect, piece.begin, piece.end);
  try {
    for (;;) {
      if (fast_ids) scanner.skip_to(take_id_lines(lines, scanner.position(), piece.end, batch));
      if (!scanner.next()) break;
      lines.add_record(scanner, batch);
    }
  } catch (const ParseError&) {
    piece.error = std::current_exception();
  } catch (const NeedsMoreText&) {
    piece.runs_on = true;
  }
  batch.notes.comment_lines += scanner.comment_lines();
  piece.reached = piece.runs_on ? scanner.record_begin() : scanner.position();
}

// The start of the first line that is more than bytes after begin.
const char* cut_after(const TextWindow& window, const char* begin, std::size_t bytes) {
  if (static_cast<std::size_t>(window.end() - begin) <= bytes) return window.end();
  const char* const end = begin + bytes + rest_of_line(begin + bytes).size();
  return end + (end[0] == '\r' && end[1] == '\n' ? 2 : 1);
}

// A little over what the first lines suggest, so that the records are seldom moved.
std::size_t likely_records(const TextFile& file, const char* body) {
  const std::string_view sample =
      std::string_view(body, std::max(body, file.end())).substr(0, kSampledBytes);
  const auto lines = static_cast<std::size_t>(std::ranges::count(sample, '\n'));
  return (lines + lines / kRecordMargin) * (file.likely_size() / (sample.size() + 1) + 1);
}

class BodyParser {
 public:
  BodyParser(Context& context, const TextFile& file, const PairLines& lines,
             const ParseTuning& tuning, GraphBuilder& builder)
      : context_(context),
        file_(file),
        lines_(lines),
        tuning_(tuning),
        builder_(builder),
        batches_(tuning.pieces(context) + 1) {}

  RowNotes run(const char* begin) {
    for (;; begin = file_.window().begin()) {
      const char* const unread = parse_window(begin);
      if (file_.window().is_last) return std::move(notes_);
      // Twice the text for a record that did not end, so that it is not scanned too often.
      is_short_ = unread == file_.window().begin();
      notes_.keep_places(file_);
      file_.advance(unread);
    }
  }

 private:
  // Returns where the first record starts that does not end in the window.
  const char* parse_window(const char* reached) {
    const TextWindow& window = file_.window();
    std::size_t reads = window.is_last ? 0 : 1;
    for (bool runs_on = false; reads != 0 || (reached < window.end() && !runs_on); reads = 0) {
      context_.throw_if_cancelled();
      pieces_.clear();
      for (const char* at = reached; at < window.end() && pieces_.size() < batches_.size();) {
        pieces_.push_back({.begin = at, .end = cut_after(window, at, tuning_.piece_bytes)});
        at = pieces_.back().end;
      }
      context_.run_tasks(reads + pieces_.size(), [&](std::size_t task, int) {
        if (task >= reads) return parse(task - reads);
        file_.read_ahead(std::max(tuning_.window_bytes(context_), is_short_ ? window.size : 0));
      });
      std::size_t done = 0;
      for (; done < pieces_.size() && !runs_on; ++done) {
        Piece& piece = pieces_[done];
        if (std::exchange(piece.begin, reached) != reached) parse(done);
        if (piece.error) std::rethrow_exception(piece.error);
        reached = piece.reached;
        runs_on = piece.runs_on;
        notes_.merge(batches_[done].notes);
      }
      builder_.append(std::span(batches_).first(done));
    }
    return reached;
  }

  void parse(std::size_t i) {
    parse_piece(file_.window(), lines_, tuning_.fast_ids, pieces_[i], batches_[i]);
  }

  Context& context_;
  const TextFile& file_;
  const PairLines& lines_;
  const ParseTuning& tuning_;
  GraphBuilder& builder_;
  std::vector<RecordBatch> batches_;
  std::vector<Piece> pieces_;
  RowNotes notes_;
  bool is_short_ = false;
};

// A rank knows neither the numbers of its lines nor the rows before them. So it leaves every fault,
// and whatever calls for a warning, to a reading of the whole file.
RowNotes parse_own_part(Context& context, const TextFile& file, const PairLines& lines,
                        const ParseTuning& tuning, GraphBuilder& builder) {
  Ranks& ranks = *context.ranks();
  file.keep_part(ranks.rank(), ranks.count());
  builder.expect_records(likely_records(file, lines.begin) / ranks.count());
  RowNotes notes;
  bool is_plain = false;
  try {
    notes = BodyParser(context, file, lines, tuning, builder)
                .run(ranks.rank() == 0 ? lines.begin : file.end());
    is_plain = !notes.any() && file.encoding() == "utf-8";
  } catch (const InputError&) {
    // The next reading meets it again.
  }
  if (ranks.any(!builder.weights().empty())) throw NeedsWholeGraph{"the edges have weights"};
  if (ranks.any(!is_plain)) throw NeedsWholeGraph{"the file is not a plain list of pairs in UTF-8"};
  builder.join_parts();
  notes.comment_lines = ranks.sum(notes.comment_lines);
  return notes;
}

}  // namespace

RowNotes parse_pair_lines(Context& context, const TextFile& file, const PairLines& lines,
                          const ParseTuning& tuning, GraphBuilder& builder) {
  if (context.ranks() != nullptr) return parse_own_part(context, file, lines, tuning, builder);
  builder.expect_records(likely_records(file, lines.begin));
  return BodyParser(context, file, lines, tuning, builder).run(lines.begin);
}

}  // namespace mmcc
