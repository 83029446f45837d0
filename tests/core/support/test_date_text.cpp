#include "core/support/date_text.h"
#include "tests/core/checks.h"

using namespace canopy;

namespace {

std::string iso(const std::optional<Period> &period) {
    return period ? period->iso() : "none";
}

} // namespace

class TestDateText : public QObject {
    Q_OBJECT

private slots:
    void names_give_their_acquisition_date() {
        for (const auto &[name, date] : std::vector<std::pair<const char *, const char *>>{
                 {"LC08_L2SP_201012_20160121_20200907_02_T1", "2016-01-21"},
                 {"LE70220491999322EDC01_stack", "1999-11-18"},
                 {"LC82010122016060LGN00", "2016-02-29"},
                 {"HLS.S30.T10TEK.2021142T185921.v2.0.B04", "2021-05-22"},
                 {"20240503_154540_73_24d7_3B_AnalyticMS", "2024-05-03"},
                 {"S2_20LMR_B02_20220630", "2022-06-30"},
                 {"image_20210305103000", "2021-03-05"},
                 {"2021_03_05", "2021-03-05"},
                 {"X2021.03.05", "2021-03-05"},
                 {"site 2016-12-31 (1)", "2016-12-31"},
                 {"planet_medres_normalized_analytic_2021-03_mosaic", "2021-03"},
                 {"planet_medres_normalized_analytic_2019-12_2020-05_mosaic", "2019-12/2020-05"},
                 {"nicfi_2021-03-0000000000-0000004096", "2021-03"},
                 {"mosaic_202103", "2021-03"},
                 {"2021-02-30", "none"},
                 {"2021-1024", "none"},
                 {"L15-1100E-1041N", "none"},
                 {"forest_2020", "none"}})
            CHECK_TEXT(iso(find_period(name)), date);
    }

    void a_band_description_may_be_a_year() {
        CHECK_TEXT(iso(find_band_period("2019")), "2019");
        CHECK_TEXT(iso(find_band_period("2019 landsat-8")), "2019");
        CHECK_TEXT(iso(find_band_period("2019-04 sentinel-2a")), "2019-04");
        CHECK_TEXT(iso(find_band_period("1984-06-06_LT51700551984158XXX01")), "1984-06-06");
        CHECK_TEXT(iso(find_band_period("2019-13")), "none");
        CHECK_TEXT(iso(find_band_period("Band 1")), "none");
    }

    void typed_dates_are_read_where_they_can_mean_one_day_only() {
        for (const char *text :
             {"2021-03-25", " 2021/3/25 ", "20210325", "2021-03-25T10:00:00Z", "2021-03-25 00:00:00",
              "25/03/2021", "3/25/2021 0:00", "25.3.2021", "25 March 2021", "Mar 25, 2021", "25-Mar-2021"})
            CHECK_TEXT(parse_period(text).iso(), "2021-03-25");
        CHECK_TEXT(parse_period("03.04.2021").iso(), "2021-04-03");
        CHECK_TEXT(parse_period("2021-03").iso(), "2021-03");
        CHECK_ERROR(parse_period("03/04/2021"), "could be 2021-04-03 or 2021-03-04");
        for (const char *text : {"", "2021-02-29", "44280", "25/03/21", "Mar-21", "soon"})
            CHECK_ERROR(parse_period(text), "is not a date");
    }

    void months_and_days_count_across_years() {
        CHECK_TEXT((Month(2021, 1) - 1).words(), "Dec 2020");
        QCOMPARE(Month(2022, 3) - Month(2020, 12), 15);
        CHECK_TEXT(Date::last_of(Month(2016, 2)).iso(), "2016-02-29");
        CHECK_TEXT(Date::from_day_of_year(2016, 366)->iso(), "2016-12-31");
        QVERIFY(!Date::from_day_of_year(2015, 366));
    }
};

QTEST_APPLESS_MAIN(TestDateText)
#include "test_date_text.moc"
