#include "core/support/table.h"

#include "core/support/encoding.h"
#include "core/support/error.h"
#include "core/support/paths.h"

#include <algorithm>
#include <array>

namespace canopy {
namespace {

/// Cuts text into records as RFC 4180 does. OGR's reader gives no line numbers and cannot skip a title.
class Records {
public:
    Records(std::string_view text, char separator) : text_(text), separator_(separator) {}

    bool done() const { return text_.empty(); }
    int line() const { return line_; }
    bool unclosed_quote() const { return quoted_; }

    std::vector<std::string> next() {
        std::vector<std::string> cells(1);
        while (!text_.empty()) {
            const char letter = pop();
            if (quoted_ && letter == '"' && text_.starts_with('"'))
                cells.back() += pop();
            else if (letter == '"' && (quoted_ || trim(cells.back()).empty()))
                quoted_ = !quoted_;
            else if (!quoted_ && letter == separator_)
                cells.emplace_back();
            else if (!quoted_ && letter == '\n')
                break;
            else
                cells.back() += letter;
        }
        for (std::string &cell : cells)
            cell = std::string(trim(cell));
        while (!cells.empty() && cells.back().empty())
            cells.pop_back();
        return cells;
    }

private:
    /// Every kind of line end comes out as \n.
    char pop() {
        const char letter = text_.front();
        text_.remove_prefix(text_.starts_with("\r\n") ? 2 : 1);
        if (letter != '\r' && letter != '\n')
            return letter;
        ++line_;
        return '\n';
    }

    std::string_view text_;
    char separator_;
    int line_ = 1;
    bool quoted_ = false;
};

std::vector<std::string> column_names(std::vector<std::string> cells) {
    for (std::string &cell : cells)
        cell = join(split(fold_case(cell), " _-"), "_");
    return cells;
}

bool has_key(const std::vector<std::string> &columns, std::string_view key_column) {
    const bool any_ending = key_column.ends_with('*');
    const std::string key =
        column_names({std::string(key_column.substr(0, key_column.size() - (any_ending ? 1 : 0)))}).front();
    return std::any_of(columns.begin(), columns.end(), [&](const std::string &column) {
        return any_ending ? column.starts_with(key) : column == key;
    });
}

struct Header {
    char separator;
    std::vector<std::string> columns;
    Records rest;
};

/// The separator is the one that gives the most columns on a line that names the key column.
std::optional<Header> find_header(std::string_view text, std::string_view key_column) {
    constexpr int most_title_lines = 50;
    std::optional<Header> best;
    for (const char separator : {',', ';', '\t', '|'}) {
        for (Records records(text, separator); !records.done() && records.line() <= most_title_lines;) {
            std::vector<std::string> columns = column_names(records.next());
            if (!has_key(columns, key_column))
                continue;
            if (!best || columns.size() > best->columns.size())
                best = Header{separator, std::move(columns), records};
            break;
        }
    }
    return best;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
        text.replace(at, from.size(), to);
    return text;
}

/// Whether `text` is like 12,345 or 1,234,567.8, with `mark` between its thousands.
bool grouped_by(char mark, std::string_view text) {
    if (text.starts_with('-') || text.starts_with('+'))
        text.remove_prefix(1);
    const std::string_view whole = text.substr(0, text.find_first_not_of(concat("0123456789", mark)));
    const std::size_t first = whole.find(mark);
    if (first == 0 || first > 3 || whole.starts_with('0') || (whole.size() - first) % 4 != 0)
        return false;
    for (std::size_t i = first; i < whole.size(); ++i)
        if ((whole[i] == mark) != ((i - first) % 4 == 0))
            return false;
    return true;
}

} // namespace

Table::Table(std::string name, std::string_view bytes, std::string_view key_column) : name_(std::move(name)) {
    const std::string text = decode_text(bytes, name_);
    auto header = find_header(text, key_column);
    if (!header)
        throw Error(name_, " has no column named \"", key_column.substr(0, key_column.find('*')), "\".");
    separator_ = header->separator;
    columns_ = header->columns;
    for (const std::string &column : columns_)
        if (!column.empty() && std::count(columns_.begin(), columns_.end(), column) > 1)
            throw Error(name_, " has two columns named \"", column, "\".");
    for (Records &records = header->rest; !records.done();) {
        const int line = records.line();
        std::vector<std::string> cells = records.next();
        if (records.unclosed_quote())
            throw Error(name_, ", line ", line, ": a quotation mark is never closed.");
        // Tables that were pasted together repeat their header.
        if (!cells.empty() && column_names(cells) != columns_)
            add_row(line, std::move(cells));
    }
    find_decimal_mark();
}

/// A number such as 0,5 or 12.75 shows which mark the file uses for decimals.
void Table::find_decimal_mark() {
    std::string shown;
    for (const Row &row : rows_)
        for (const std::string &cell : row.cells_)
            for (const char mark : {',', '.'})
                if (cell.find(mark) != std::string::npos && !grouped_by(mark, cell) &&
                    parse_number(replaced(cell, ",", ".")) && shown.find(mark) == std::string::npos)
                    shown += mark;
    if (shown.size() == 1)
        decimal_mark_ = shown.front();
}

Table::Table(std::string name, const std::vector<std::string> &columns,
             const std::vector<std::vector<std::string>> &rows, std::string_view key_column)
    : name_(std::move(name)), unit_("row"), columns_(column_names(columns)) {
    if (!has_key(columns_, key_column))
        require(key_column.substr(0, key_column.find('*')));
    for (std::vector<std::string> cells : rows) {
        for (std::string &cell : cells)
            cell = std::string(trim(cell));
        add_row(static_cast<int>(rows_.size()) + 1, std::move(cells));
    }
    find_decimal_mark();
}

void Table::require(std::string_view column) const {
    if (!has(column))
        throw Error(name_, " has no column named \"", column, "\". It has: ", abridge(columns_, 20), ".");
}

Table Table::read(const std::string &path, std::string_view key_column) {
    return {path, read_file(path), key_column};
}

bool Table::says_missing(std::string_view text) {
    constexpr std::array<std::string_view, 7> words{"", "na", "n/a", "#n/a", "null", "none", "-"};
    return std::find(words.begin(), words.end(), lower(text)) != words.end();
}

void Table::add_row(int line, std::vector<std::string> cells) {
    Row &row = rows_.emplace_back();
    row.table_ = this;
    row.line_ = line;
    row.cells_ = std::move(cells);
    if (row.cells_.size() > columns_.size())
        throw Error(row.where(), " has ", row.cells_.size(), " values for ", columns_.size(),
                    " columns. Put quotation marks around a value that contains '", separator_, "'.");
}

std::optional<std::size_t> Table::index_of(std::string_view column) const {
    if (column.empty())
        return std::nullopt;
    const auto found =
        std::find(columns_.begin(), columns_.end(), column_names({std::string(column)}).front());
    return found == columns_.end() ? std::nullopt : std::optional<std::size_t>(found - columns_.begin());
}

std::string Table::Row::text(std::string_view column) const {
    const auto index = table_->index_of(column);
    return index && *index < cells_.size() ? cells_[*index] : std::string();
}

std::optional<double> Table::Row::number(std::string_view column) const {
    const std::string cell = text(column);
    if (says_missing(cell))
        return std::nullopt;
    std::string digits = replaced(cell, "−", "-");
    for (const std::string_view space : {"\xC2\xA0", "\xE2\x80\xAF", "'"})
        digits = replaced(digits, space, " ");
    const auto marks =
        std::count_if(digits.begin(), digits.end(), [](char c) { return c == ',' || c == '.'; });
    for (const char mark : {' ', ',', '.'}) {
        if (!grouped_by(mark, digits) || (marks == 1 && mark == table_->decimal_mark_))
            continue;
        // Only where commas separate the cells is a lone dot sure to mark decimals.
        if (marks == 1 && mark == '.' && table_->separator_ == ',' && table_->decimal_mark_ == 0)
            break;
        if (mark != ' ' && marks == 1 && table_->decimal_mark_ == 0)
            throw Error(where(), ": \"", cell, "\" in the column ", column,
                        " could have decimals or thousands. Write it without a thousands mark, or with "
                        "another number of decimals.");
        std::erase(digits, mark);
        break;
    }
    if (const auto value = parse_number(replaced(digits, ",", ".")))
        return value;
    throw Error(where(), ": \"", cell, "\" in the column ", column, " is not a number.");
}

std::string Table::Row::where() const {
    return concat(table_->name_, ", ", place());
}

std::string Table::Row::place() const {
    return concat(table_->unit_, ' ', line_);
}

} // namespace canopy
