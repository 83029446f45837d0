#include "core/survey/labelled_samples.h"

#include "core/raster/class_map.h"
#include "core/support/error.h"
#include "core/survey/sample_points.h"

namespace canopy {
namespace {

/// A column that must exist if it was asked for, else `usual` if the table has that, else nothing.
std::string column_for(const Table &table, const std::string &stated, const std::string &usual) {
    if (!stated.empty())
        table.require(stated);
    return stated.empty() && !usual.empty() && table.has(usual) ? usual : stated;
}

std::vector<std::string> reference_columns(const Table &table, std::vector<std::string> stated) {
    for (const std::string &column : stated)
        table.require(column);
    if (stated.empty())
        std::copy_if(table.columns().begin(), table.columns().end(), std::back_inserter(stated),
                     [](const std::string &column) {
                         return column == "reference" ||
                                (column.starts_with("reference_") && parse_integer(column.substr(10)));
                     });
    if (stated.empty())
        table.require("reference");
    return stated;
}

/// A raster's classes at the samples.
class RasterLabels {
public:
    RasterLabels(const RasterSource &source, const SamplePoints &points, int reach, Pipeline &pipeline)
        : map_(source), pixels_(points.pixels_on(map_.grid())),
          around_(read_around(*map_.file(), pixels_, reach, pipeline)) {
        std::size_t outside = 0;
        std::size_t on_nodata = 0;
        for (std::size_t i = 0; i < pixels_.size(); ++i)
            (pixels_[i].empty() ? outside : on_nodata) += at(i).empty() ? 1 : 0;
        if (outside > 0)
            pipeline.feedback().warn(concat(map_.path(), ": ", outside, " of ", pixels_.size(),
                                            " samples lie off the map, and are left out."));
        map_.report_nodata(on_nodata, pixels_.size(), "samples", "They are left out.", pipeline.feedback());
    }

    const ClassMap &map() const { return map_; }
    const std::vector<Window> &pixels() const { return pixels_; }
    /// Empty off the map and on no-data.
    std::string at(std::size_t sample) const {
        return pixels_[sample].empty() ? "" : text(around_[sample](pixels_[sample].x, pixels_[sample].y));
    }
    bool is_near(std::size_t sample, const std::string &key, ClassNames &classes) const {
        return std::any_of(around_[sample].begin(), around_[sample].end(),
                           [&](float value) { return classes.key_of(text(value)) == key; });
    }

private:
    std::string text(float value) const { return std::isnan(value) ? "" : concat(map_.code_of(value)); }

    ClassMap map_;
    std::vector<Window> pixels_;
    std::vector<Plane<float>> around_;
};

/// What the interpreters of one sample make of it.
struct Votes {
    std::string majority; ///< Empty for none, or a tie.
    int labels = 0;
    bool unanimous = true;

    Votes(const Table::Row &row, const std::vector<std::string> &columns, ClassNames &classes) {
        std::map<std::string, int> tally;
        int most = 0;
        for (const std::string &column : columns) {
            const std::string key = classes.key_of(row.text(column));
            if (key.empty())
                continue;
            ++labels;
            if (const int count = ++tally[key]; count >= most) {
                majority = count > most ? key : "";
                most = count;
            }
        }
        unanimous = tally.size() <= 1;
    }
};

/// Reads the rows of one table.
class SampleReader {
public:
    SampleReader(const SurveyRequest &request, const Table &table, Pipeline &pipeline)
        : request_(request), references_(reference_columns(table, request.reference_fields)),
          map_column_(column_for(table, request.map_field, request.map ? "" : "map")),
          stratum_column_(column_for(table, request.stratum_field, "stratum")),
          subgroup_column_(column_for(table, request.subgroup_field, "")) {
        const bool strata_by_position = stratum_column_.empty() && request.strata;
        if (stratum_column_.empty() && map_column_.empty() && !request.map && !request.strata)
            throw Error(table.name(),
                        " has no column stratum or map. Give STRATUM_FIELD, and MAP_FIELD or MAP.");
        if (map_column_.empty() && !request.map)
            pipeline.feedback().info("No map was given, so the strata are taken as the map.");
        if (request.map)
            map_.emplace(*request.map, SamplePoints(request.samples, table), request.tolerance ? 1 : 0,
                         pipeline);
        if (strata_by_position)
            strata_.emplace(*request.strata, SamplePoints(request.samples, table), 0, pipeline);
        if (request.subgroup_area)
            area_ = open_mask(request.subgroup_area, map_->map().grid(), pipeline.feedback());
    }

    const std::vector<std::string> &references() const { return references_; }

    /// Lets the map spell the classes, since interpreters may each type them their own way.
    void name_classes(const Table &table, ClassNames &classes) const {
        if (map_)
            classes.add_legend(map_->map().legend());
        else if (const std::string &column = map_column_.empty() ? stratum_column_ : map_column_;
                 !column.empty())
            for (const Table::Row &row : table.rows())
                classes.key_of(row.text(column));
    }

    /// Nothing if it is off a raster, which has been reported.
    std::optional<LabelledSample> read(const Table::Row &row, std::size_t index, const std::string &reference,
                                       LabelledSamples &all) const {
        if ((map_ && map_->at(index).empty()) || (strata_ && strata_->at(index).empty()))
            return std::nullopt;
        const bool has_map = map_ || !map_column_.empty();
        const std::string mapped = map_ ? map_->at(index) : row.text(map_column_);
        const std::string stratum = strata_                   ? strata_->at(index)
                                    : stratum_column_.empty() ? mapped
                                                              : row.text(stratum_column_);
        LabelledSample sample{label_key(stratum), all.classes.key_of(has_map ? mapped : stratum), reference,
                              "", row.where()};
        if (sample.stratum.empty() || sample.map.empty())
            throw Error(row.where(), " is labelled, but has no ",
                        sample.stratum.empty() ? "stratum." : "map class.");
        if (request_.tolerance && map_->is_near(index, reference, all.classes))
            sample.map = reference;
        if (area_)
            sample.subgroup =
                all.subgroups.key_of(any(area_->read(map_->pixels()[index])) ? "Inside" : "Outside");
        else if (!subgroup_column_.empty())
            sample.subgroup = all.subgroups.key_of(row.text(subgroup_column_));
        return sample;
    }

private:
    const SurveyRequest &request_;
    std::vector<std::string> references_;
    std::string map_column_;
    std::string stratum_column_;
    std::string subgroup_column_;
    std::optional<RasterLabels> map_;
    std::optional<RasterLabels> strata_;
    MaskPtr area_;
};

void check_request(const SurveyRequest &request) {
    if (request.map && !request.map_field.empty())
        throw Error("Give MAP_FIELD or MAP, but not both.");
    if (!request.map && (request.tolerance || request.subgroup_area))
        throw Error(request.tolerance ? "TOLERANCE" : "SUBGROUP_AREA", " needs the MAP itself.");
    if (request.subgroup_area && !request.subgroup_field.empty())
        throw Error("Give SUBGROUP_FIELD or SUBGROUP_AREA, but not both.");
}

} // namespace

LabelledSamples read_labelled_samples(const SurveyRequest &request, Pipeline &pipeline) {
    check_request(request);
    const Table table = request.samples.open(
        request.reference_fields.empty() ? "reference*" : request.reference_fields.front());
    const SampleReader reader(request, table, pipeline);
    LabelledSamples all{{}, ClassNames(request.merge), ClassNames(), table.rows().size()};
    reader.name_classes(table, all.classes);

    std::vector<std::string> unlabelled;
    std::vector<std::string> tied;
    double compared = 0;
    double disputed = 0;
    for (std::size_t index = 0; index < table.rows().size(); ++index) {
        const Table::Row &row = table.rows()[index];
        const Votes votes(row, reader.references(), all.classes);
        compared += votes.labels > 1 ? 1 : 0;
        disputed += votes.unanimous ? 0 : 1;
        if (votes.majority.empty())
            (votes.labels == 0 ? unlabelled : tied)
                .push_back(table.has("id") ? concat("id ", row.text("id")) : row.place());
        else if (auto sample = reader.read(row, index, votes.majority, all))
            all.samples.push_back(std::move(*sample));
    }
    const auto warn = [&](const std::vector<std::string> &samples, const char *trouble) {
        if (!samples.empty())
            pipeline.feedback().warn(concat(table.name(), ": ", samples.size(), " of ", all.rows, " samples ",
                                            trouble, ", and are left out (", abridge(samples),
                                            "). If they are the hard ones, that biases the estimates."));
    };
    warn(unlabelled, "have no label");
    warn(tied, "are tied between the interpreters");
    if (compared > 0)
        all.disagreement = disputed / compared;
    if (all.samples.empty())
        throw Error(table.name(), " has no labelled sample on the map. Fill in the column ",
                    reader.references().front(), ", and check the coordinates.");
    return all;
}

} // namespace canopy
