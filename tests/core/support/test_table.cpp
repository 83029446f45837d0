#include "core/support/table.h"
#include "tests/core/checks.h"

using namespace canopy;

namespace {

std::string contents(const std::string &bytes) {
    const Table table("t.csv", bytes, "date");
    std::string text;
    for (const Table::Row &row : table.rows())
        text +=
            concat(row.text("date"), '|', row.text("path"), '|', row.number("sun_azimuth").value_or(-1), '/');
    return text;
}

std::string utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text)
        for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8})
            bytes += static_cast<char>(unit >> shift);
    return bytes;
}

std::optional<double> number(const std::string &cell) {
    return Table("t.csv", "date;n\nx;" + cell, "date").rows().front().number("n");
}

} // namespace

class TestTable : public QObject {
    Q_OBJECT

private slots:
    void however_it_was_saved_a_table_reads_the_same() {
        for (const std::string &bytes : std::vector<std::string>{
                 "date,path,sun_azimuth\n2021,forêt,1.5\n2022,b,\n",
                 "\uFEFFdate,path,sun_azimuth\r\n2021,forêt,1.5\r\n2022,b,NA",
                 "date,path,sun_azimuth\r2021,for\xEAt,\"1,5\"\r2022,b\r",
                 "sep=;\nAll, dated;;\n;;\n Date ;PATH;Sun Azimuth;;\n\n2021; forêt ;1,5;;\n;;\n2022;b;\n",
                 "\"\",\"date\",\"path\",\"sun_azimuth\"\n\"1\",2021,\"forêt\",1.5\n\"2\",2022,\"b\",NA\n",
                 "date,path,sun_azimuth\n2021,forêt,15e-1\ndate,path,sun_azimuth\n2022,b,\n",
                 utf16(u"\uFEFFdate\tpath\tsun_azimuth\r\n2021\tforêt\t1.5\r\n2022\tb\t\r\n", false),
                 utf16(u"date,path,sun_azimuth\n2021,forêt,1.5\n2022,b,\n", true)})
            CHECK_TEXT(contents(bytes), "2021|forêt|1.5/2022|b|-1/");
    }

    void quoted_cells_keep_separators_quotes_and_line_ends() {
        CHECK_TEXT(contents("date,path\n1,\"a,\"\"b\"\"\nc\"\n"), "1|a,\"b\"\nc|-1/");
        CHECK_TEXT(contents(utf16(u"\uFEFFdate,path\n1,🌳", false)), "1|🌳|-1/");
    }

    void numbers_are_read_or_refused_but_never_guessed() {
        QCOMPARE(*number("0,0001"), 0.0001);
        QCOMPARE(*number("0,125"), 0.125);
        QCOMPARE(*number("2,75E-05"), 2.75e-5);
        QCOMPARE(*number("−10 000"), -10000.0);
        QCOMPARE(*number("1.234.567,5"), 1234567.5);
        QCOMPARE(*number("1,234.5"), 1234.5);
        CHECK_ERROR(number("-10,000"), "decimals or thousands");
        CHECK_ERROR(number("10.000"), "decimals or thousands");
        CHECK_ERROR(number("1,2,3"), "t.csv, line 2: \"1,2,3\" in the column n is not a number");
    }

    void other_numbers_show_which_mark_is_the_decimal_one() {
        CHECK_TEXT(contents("date;sun_azimuth\n1;120,125\n2;0,5\n3;1.200"), "1||120.125/2||0.5/3||1200/");
        CHECK_TEXT(contents("date;sun_azimuth\n1;120.125\n2;0.5\n3;1,200"), "1||120.125/2||0.5/3||1200/");
        CHECK_TEXT(contents("date,sun_azimuth\n1,120.125"), "1||120.125/");
    }

    void broken_tables_name_the_line() {
        CHECK_ERROR(contents("day,path\n1,a\n"), "no column named \"date\"");
        CHECK_ERROR(contents("date,Date\n"), "two columns");
        CHECK_ERROR(contents("date,path\n\n1,a,b\n"), "line 3 has 3 values");
        CHECK_ERROR(contents("date,path\n1,\"a\n2,b\n"), "line 2: a quotation mark");
        CHECK_ERROR(contents(std::string("PK\3\4\0\0date", 10)), "not a text file");
    }
};

QTEST_APPLESS_MAIN(TestTable)
#include "test_table.moc"
