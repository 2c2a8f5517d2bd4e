#include "core/formats/table_text.h"

#include <algorithm>
#include <utility>

#include "core/base/error.h"

namespace aberration {
namespace {

// Numbers labels as they come, from 1. A response brings a million of them, for
// which the nodes of std::unordered_map cost more than all the parsing.
class LabelCodes {
 public:
  std::int32_t of(std::string_view cell,
                  std::vector<std::string_view>& labels) {
    const auto hash =
        static_cast<std::uint32_t>(std::hash<std::string_view>()(cell));
    std::size_t place = hash & (slots_.size() - 1);
    for (; slots_[place].code != 0; place = after(place)) {
      const Slot slot = slots_[place];
      if (slot.hash == hash && labels[slot.code] == cell) return slot.code;
    }
    const auto code = static_cast<std::int32_t>(labels.size());
    slots_[place] = {hash, code};
    labels.push_back(cell);
    if (2 * labels.size() > slots_.size()) grow();
    return code;
  }

 private:
  struct Slot {
    std::uint32_t hash;
    std::int32_t code;
  };

  std::size_t after(std::size_t place) const {
    return (place + 1) & (slots_.size() - 1);
  }

  void grow() {
    for (const Slot slot :
         std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.code == 0) continue;
      std::size_t place = slot.hash & (slots_.size() - 1);
      while (slots_[place].code != 0) place = after(place);
      slots_[place] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(256);
};

class TableSplitter {
 public:
  TableSplitter(std::string_view text, char separator)
      : text_(text), separator_(separator) {
    table_.labels.emplace_back();
    // Room that stays unused costs nothing, where growing would copy.
    table_.codes.reserve(text.size() / 2);
  }

  TableCells split(const std::function<void(std::uint64_t)>& tick) && {
    for (; next_ < text_.size(); ++next_, ++line_) {
      const std::size_t start = next_;
      const std::size_t visible = after(" \t", next_);
      if (is_line_end(visible)) {
        next_ = visible;
      } else {
        read_row();
      }
      tick(10 * (next_ - start + 1));
    }
    if (has_quoted_ && stray_line_ > 0) refuse_quote(stray_line_);
    return std::move(table_);
  }

 private:
  [[noreturn]] static void refuse_quote(std::int32_t line) {
    throw Error("file",
                "Line " + std::to_string(line) +
                    " has a quotation mark that does not enclose a cell.");
  }

  std::size_t after(std::string_view skipped, std::size_t from) const {
    return std::min(text_.find_first_not_of(skipped, from), text_.size());
  }

  bool is_line_end(std::size_t place) const {
    return place == text_.size() || text_[place] == '\n';
  }

  bool is_cell_end(std::size_t place) const {
    return is_line_end(place) || text_[place] == separator_ ||
           (separator_ == ' ' && text_[place] == '\t');
  }

  void read_row() {
    std::int32_t width = 0;
    for (bool is_more = true; is_more; ++width) {
      if (separator_ == ' ') next_ = after(" \t", next_);
      table_.codes.push_back(code_of(read_cell()));
      if (separator_ == ' ') next_ = after(" \t", next_);
      is_more = !is_line_end(next_);
      if (is_more && separator_ != ' ') ++next_;
    }
    table_.lines.push_back(line_);
    table_.widths.push_back(width);
  }

  std::string_view read_cell() {
    const std::size_t start = next_;
    while (next_ < text_.size() && text_[next_] == ' ') ++next_;
    if (next_ < text_.size() && text_[next_] == '"') return read_quoted();
    for (; !is_cell_end(next_); ++next_) {
      if (text_[next_] == '"' && stray_line_ == 0) stray_line_ = line_;
    }
    return text_.substr(start, next_ - start);
  }

  std::string_view read_quoted() {
    has_quoted_ = true;
    const std::int32_t blamed = stray_line_ > 0 ? stray_line_ : line_;
    const std::size_t start = next_ + 1;
    std::size_t close = text_.find('"', start);
    while (close < text_.size() - 1 && text_[close + 1] == '"') {
      close = text_.find('"', close + 2);
    }
    if (close == std::string_view::npos) refuse_quote(blamed);
    next_ = separator_ == ' ' ? close + 1 : after(" ", close + 1);
    if (!is_cell_end(next_)) refuse_quote(blamed);
    const std::string_view cell = text_.substr(start, close - start);
    line_ +=
        static_cast<std::int32_t>(std::count(cell.begin(), cell.end(), '\n'));
    if (cell.find('"') == std::string_view::npos) return cell;
    std::string& unquoted = table_.unquoted.emplace_back();
    for (std::size_t i = 0; i < cell.size(); i += cell[i] == '"' ? 2 : 1) {
      unquoted += cell[i];
    }
    return unquoted;
  }

  std::int32_t code_of(std::string_view cell) {
    return cell.empty() ? 0 : codes_.of(cell, table_.labels);
  }

  std::string_view text_;
  char separator_;
  std::size_t next_ = 0;
  std::int32_t line_ = 1;
  std::int32_t stray_line_ = 0;
  bool has_quoted_ = false;
  LabelCodes codes_;
  TableCells table_;
};

}  // namespace

TableCells split_table(std::string_view text, char separator,
                       const std::function<void(std::uint64_t)>& tick) {
  return TableSplitter(text, separator).split(tick);
}

}  // namespace aberration
