#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace canopy {

/// A CSV file as people and spreadsheets save it: in UTF-8, UTF-16 or Windows-1252; with commas, semicolons,
/// tabs or bars; with decimal commas, title rows, empty rows and headers in any case.
class Table {
public:
    /// One line of data. It must not outlive its table.
    class Row {
    public:
        /// Trimmed. Empty if the cell is, or if there is no such column.
        std::string text(std::string_view column) const;
        /// Nothing for an empty cell or one that says NA. Throws for other text, and for 1,000 if no other
        /// number in the file shows whether that is one or a thousand.
        std::optional<double> number(std::string_view column) const;
        /// "scenes.csv, line 4", to begin a message with.
        std::string where() const;
        /// "line 4", or "row 3" in a layer.
        std::string place() const;

    private:
        friend class Table;
        const Table *table_ = nullptr;
        int line_ = 0;
        std::vector<std::string> cells_;
    };

    /// The header is the first line that names `key_column`. A key that ends in * stands for any name that
    /// begins so.
    Table(std::string name, std::string_view bytes, std::string_view key_column);
    /// From cells that another reader has cut, with dots for decimals.
    Table(std::string name, const std::vector<std::string> &columns,
          const std::vector<std::vector<std::string>> &rows, std::string_view key_column);
    static Table read(const std::string &path, std::string_view key_column);
    Table(const Table &) = delete;
    Table &operator=(const Table &) = delete;

    /// Whether a cell is empty, or holds one of the words that programs write for nothing, such as NA.
    static bool says_missing(std::string_view text);

    const std::string &name() const { return name_; }
    /// In lower case, with underscores for spaces.
    const std::vector<std::string> &columns() const { return columns_; }
    bool has(std::string_view column) const { return index_of(column).has_value(); }
    /// Throws, listing the columns, if there is no such column.
    void require(std::string_view column) const;
    const std::vector<Row> &rows() const { return rows_; }

private:
    std::optional<std::size_t> index_of(std::string_view column) const;
    void add_row(int line, std::vector<std::string> cells);
    void find_decimal_mark();

    std::string name_;
    const char *unit_ = "line";
    char separator_ = ',';
    char decimal_mark_ = 0; ///< 0 if the file does not show it.
    std::vector<std::string> columns_;
    std::vector<Row> rows_;
};

} // namespace canopy
