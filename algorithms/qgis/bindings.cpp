#include "algorithms/qgis/bindings.h"

#include "algorithms/qgis/strings.h"
#include "core/support/error.h"
#include "core/support/paths.h"

#include <qgsprocessingcontext.h>

namespace canopy {
namespace {

using Values = QgsProcessingParameters;
using Number = QgsProcessingParameterNumber;

constexpr bool optional = true;
constexpr bool required = false;

/// The value with any expression worked out, and null if nothing was given.
QVariant plain_value(const QVariant &value, QgsProcessingContext &context) {
    const QVariant plain = value.userType() == qMetaTypeId<QgsProperty>()
                               ? value.value<QgsProperty>().value(context.expressionContext())
                               : value;
    const bool empty = plain.isNull() ||
                       (plain.userType() == QMetaType::QString && plain.toString().isEmpty()) ||
                       (plain.canConvert<QVariantList>() && plain.userType() != QMetaType::QString &&
                        plain.toList().isEmpty());
    return empty ? QVariant() : plain;
}

std::string text_of(const Given &given) {
    return given.value.toString().toStdString();
}

// QGIS checks values in its dialogs, but quietly takes the default for a bad one inside a model.
double number_within(const Given &given, const Limits &limits) {
    bool is_number = false;
    const double value = given.value.toDouble(&is_number);
    if (!is_number || !(value >= limits.low && value <= limits.high))
        throw Error("\"", text_of(given), "\" is not a number from ", limits.low, " to ", limits.high, ".");
    return value;
}

int integer_within(const Given &given, const Limits &limits) {
    const double value = number_within(given, limits);
    if (value != std::floor(value))
        throw Error(value, " is not a whole number.");
    return static_cast<int>(value);
}

Date date_of(const Given &given) {
    const QString text = given.value.toString();
    const QDate date = text.size() == 10 ? QDate::fromString(text, Qt::ISODate)
                                         : QDateTime::fromString(text, Qt::ISODate).date();
    if (const auto valid = Date::from(date.year(), date.month(), date.day()))
        return *valid;
    throw Error("\"", text_of(given), "\" is not a date written as YYYY-MM-DD.");
}

QString layer_destination(const Given &given) {
    return Values::parameterAsOutputLayer(given.definition, given.value, given.context);
}

QString file_destination(const Given &given) {
    return Values::parameterAsFileOutput(given.definition, given.value, given.context);
}

QVariant to_variant(const std::string &text) {
    return to_qt(text);
}

QVariant to_variant(double number) {
    return std::isnan(number) ? QVariant() : number;
}

} // namespace

template <class Definition, class... Arguments>
Definition &Bindings::bind(const Spec &spec, Read read, Arguments &&...arguments) {
    auto definition = std::make_unique<Definition>(spec.name, translated(spec.label),
                                                   std::forward<Arguments>(arguments)...);
    definition->setHelp(translated(spec.help));
    if (spec.level == Level::Advanced)
        definition->setFlags(definition->flags() | QgsProcessingParameterDefinition::FlagAdvanced);
    Definition &added = *definition;
    bindings_.push_back({std::move(definition), std::move(read)});
    return added;
}

template <class Definition, class Value>
void Bindings::bind_result(const Spec &spec, const Value &value) {
    results_.push_back({spec.name, [&value] { return to_variant(value); },
                        [spec] { return new Definition(spec.name, translated(spec.label)); }});
}

std::vector<std::unique_ptr<QgsProcessingParameterDefinition>> Bindings::definitions() const {
    std::vector<std::unique_ptr<QgsProcessingParameterDefinition>> copies;
    copies.reserve(bindings_.size());
    for (const Binding &binding : bindings_)
        copies.emplace_back(binding.definition->clone());
    return copies;
}

std::vector<std::unique_ptr<QgsProcessingOutputDefinition>> Bindings::result_definitions() const {
    std::vector<std::unique_ptr<QgsProcessingOutputDefinition>> defined;
    for (const Result &result : results_)
        if (result.define)
            defined.emplace_back(result.define());
    return defined;
}

void Bindings::read(const Binding &binding, const QVariantMap &values, QgsProcessingContext &context) {
    const QgsProcessingParameterDefinition &definition = *binding.definition;
    const std::string name = definition.name().toStdString();
    QVariant value = plain_value(values.value(definition.name()), context);
    if (!value.isValid())
        value = definition.defaultValue();
    try {
        if (value.isValid()) {
            const std::string text = binding.read({&definition, value, context});
            if (!definition.isDestination())
                reading_.as_text.emplace_back(name, text);
        } else if (!definition.flags().testFlag(QgsProcessingParameterDefinition::FlagOptional)) {
            throw Error("A value is needed.");
        }
    } catch (const Error &error) {
        throw Error(name, ": ", error.what());
    }
}

void Bindings::read_inputs(const QVariantMap &values, QgsProcessingContext &context) {
    for (const Binding &binding : bindings_)
        if (!binding.definition->isDestination())
            read(binding, values, context);
}

void Bindings::read_outputs(const QVariantMap &values, QgsProcessingContext &context) {
    std::vector<std::string> names;
    bool any_given = false;
    for (const Binding &binding : bindings_) {
        if (binding.definition->isDestination()) {
            read(binding, values, context);
            names.push_back(binding.definition->name().toStdString());
            any_given = any_given || results().contains(binding.definition->name());
        }
    }
    const bool has_other_results = std::any_of(results_.begin(), results_.end(),
                                               [](const Result &result) { return result.define != nullptr; });
    if (!any_given && !has_other_results)
        throw Error("No output was asked for. Give at least one of ", join(names, ", "), ".");
}

QVariantMap Bindings::results() const {
    QVariantMap all;
    for (const Result &result : results_)
        if (const QVariant value = result.value(); !value.toString().isEmpty())
            all.insert(result.name, value);
    return all;
}

std::string Bindings::note_input(const std::string &path) {
    reading_.input_files.push_back(path);
    return path;
}

void Bindings::number(const Spec &spec, double &target, const Limits &limits) {
    const auto read = [&target, limits](const Given &given) {
        return exact(target = number_within(given, limits));
    };
    bind<Number>(spec, read, Number::Double, target, required, limits.low, limits.high);
}

void Bindings::number(const Spec &spec, std::optional<double> &target, const Limits &limits) {
    const auto read = [&target, limits](const Given &given) {
        return exact(*(target = number_within(given, limits)));
    };
    // The dialog's default of six decimals would round Landsat's scale of 0.0000275.
    bind<Number>(spec, read, Number::Double, QVariant(), optional, limits.low, limits.high)
        .setMetadata({{"widget_wrapper", QVariantMap{{"decimals", 9}}}});
}

void Bindings::required_number(const Spec &spec, double &target, const Limits &limits) {
    number(spec, target, limits);
    bindings_.back().definition->setDefaultValue({});
}

void Bindings::integer(const Spec &spec, int &target, const Limits &limits) {
    const auto read = [&target, limits](const Given &given) {
        return concat(target = integer_within(given, limits));
    };
    bind<Number>(spec, read, Number::Integer, target, required, limits.low, limits.high);
}

void Bindings::integer(const Spec &spec, std::optional<int> &target, const Limits &limits) {
    const auto read = [&target, limits](const Given &given) {
        return concat(*(target = integer_within(given, limits)));
    };
    bind<Number>(spec, read, Number::Integer, QVariant(), optional, limits.low, limits.high);
}

void Bindings::flag(const Spec &spec, bool &target) {
    const auto read = [&target](const Given &given) {
        // QVariant would read "no" as true.
        const std::string word = lower(text_of(given));
        target = word == "true" || word == "1" || word == "yes";
        if (!target && word != "false" && word != "0" && word != "no")
            throw Error("\"", text_of(given), "\" is neither true nor false.");
        return std::string(target ? "true" : "false");
    };
    bind<QgsProcessingParameterBoolean>(spec, read, target);
}

void Bindings::text(const Spec &spec, std::string &target) {
    const auto read = [&target](const Given &given) { return target = text_of(given); };
    bind<QgsProcessingParameterString>(spec, read, target.empty() ? QVariant() : to_qt(target), false,
                                       target.empty());
}

void Bindings::date(const Spec &spec, Date &target) {
    const auto read = [&target](const Given &given) { return (target = date_of(given)).iso(); };
    bind<QgsProcessingParameterDateTime>(spec, read, QgsProcessingParameterDateTime::Date,
                                         QDate::fromString(to_qt(target.iso()), Qt::ISODate), required);
}

void Bindings::date(const Spec &spec, std::optional<Date> &target) {
    const auto read = [&target](const Given &given) { return (target = date_of(given))->iso(); };
    bind<QgsProcessingParameterDateTime>(spec, read, QgsProcessingParameterDateTime::Date, QVariant(),
                                         optional);
}

void Bindings::choice_by_index(const Spec &spec, const std::vector<const char *> &names, int initial,
                               std::function<void(int)> assign) {
    QStringList options;
    for (const char *name : names)
        options << name;
    const auto read = [options, assign = std::move(assign)](const Given &given) {
        const int index = options.indexOf(given.value.toString());
        if (index < 0)
            throw Error("\"", text_of(given), "\" is none of ", options.join(", ").toStdString(), ".");
        assign(index);
        return text_of(given);
    };
    bind<QgsProcessingParameterEnum>(spec, read, options, false, options.at(initial), required)
        .setUsesStaticStrings(true);
}

void Bindings::folder(const Spec &spec, std::string &target) {
    const auto read = [&target](const Given &given) { return target = absolute_path(text_of(given)); };
    bind<QgsProcessingParameterFile>(spec, read, QgsProcessingParameterFile::Folder, QString(), QVariant(),
                                     optional);
}

void Bindings::file(const Spec &spec, std::string &target, Text filter) {
    const auto read = [this, &target](const Given &given) {
        return target = note_input(absolute_path(text_of(given)));
    };
    bind<QgsProcessingParameterFile>(spec, read, QgsProcessingParameterFile::File, QString(), QVariant(),
                                     optional, translated(filter));
}

void Bindings::extent(const Spec &spec, std::optional<Extent> &target) {
    const auto read = [&target](const Given &given) {
        const QgsRectangle box = Values::parameterAsExtent(given.definition, given.value, given.context);
        if (box.isEmpty())
            throw Error("\"", text_of(given),
                        "\" is neither a layer nor an area written as xmin,xmax,ymin,ymax [EPSG:code].");
        const QgsCoordinateReferenceSystem crs = Values::parameterAsExtentCrs(
            given.definition, QVariantMap{{given.definition->name(), given.value}}, given.context);
        target = {crs_from(crs), {box.xMinimum(), box.yMinimum()}, {box.xMaximum(), box.yMaximum()}};
        return concat(exact(box.xMinimum()), ',', exact(box.xMaximum()), ',', exact(box.yMinimum()), ',',
                      exact(box.yMaximum()),
                      crs.isValid() ? concat(" [", crs.authid().toStdString(), ']') : "");
    };
    bind<QgsProcessingParameterExtent>(spec, read, QVariant(), optional);
}

void Bindings::raster(const Spec &spec, RasterSource &target) {
    const auto read = [this, &target](const Given &given) {
        return note_input((target = raster_from(given)).path);
    };
    bind<QgsProcessingParameterRasterLayer>(spec, read, QVariant(), required);
}

void Bindings::raster(const Spec &spec, std::optional<RasterSource> &target) {
    const auto read = [this, &target](const Given &given) {
        return note_input((target = raster_from(given))->path);
    };
    bind<QgsProcessingParameterRasterLayer>(spec, read, QVariant(), optional);
}

void Bindings::state(const Spec &spec, std::optional<RasterSource> &target) {
    const auto read = [&target](const Given &given) {
        return (target = RasterSource{raster_from(given).path})->path;
    };
    bind<QgsProcessingParameterRasterLayer>(spec, read, QVariant(), optional);
}

void Bindings::rasters(const Spec &spec, std::vector<RasterSource> &target) {
    // One by one, because parameterAsLayerList drops missing files without a word.
    const auto read = [this, &target](const Given &given) {
        const bool is_list = given.value.userType() == QMetaType::QVariantList ||
                             given.value.userType() == QMetaType::QStringList;
        std::vector<std::string> paths;
        for (const QVariant &item : is_list ? given.value.toList() : QVariantList{given.value})
            paths.push_back(
                note_input(target.emplace_back(raster_from({given.definition, item, given.context})).path));
        return abridge(paths);
    };
    bind<QgsProcessingParameterMultipleLayers>(spec, read, QgsProcessing::TypeRaster, QVariant(), optional);
}

void Bindings::mask(const Spec &spec, std::optional<MaskSource> &target) {
    bind_area(spec, target, false);
}

void Bindings::zones(const Spec &spec, std::optional<MaskSource> &target) {
    bind_area(spec, target, true);
}

void Bindings::table(const Spec &spec, TableSource &target) {
    const auto read = [this, &target](const Given &given) {
        return note_input((target = table_from(given)).name);
    };
    bind<QgsProcessingParameterFeatureSource>(spec, read, QList<int>{QgsProcessing::TypeVector}, QVariant(),
                                              required);
}

void Bindings::table(const Spec &spec, std::optional<TableSource> &target) {
    const auto read = [this, &target](const Given &given) {
        return note_input((target = table_from(given))->name);
    };
    bind<QgsProcessingParameterFeatureSource>(spec, read, QList<int>{QgsProcessing::TypeVector}, QVariant(),
                                              optional);
}

void Bindings::field(const Spec &spec, const char *parent, std::string &target) {
    const auto read = [&target](const Given &given) { return target = text_of(given); };
    bind<QgsProcessingParameterField>(spec, read, QVariant(), parent, QgsProcessingParameterField::Any, false,
                                      optional);
}

void Bindings::fields(const Spec &spec, const char *parent, std::vector<std::string> &target) {
    const auto read = [&target](const Given &given) {
        for (const QString &name : given.value.toStringList().join(';').split(';', Qt::SkipEmptyParts))
            target.push_back(name.toStdString());
        return join(target, ";");
    };
    bind<QgsProcessingParameterField>(spec, read, QVariant(), parent, QgsProcessingParameterField::Any, true,
                                      optional);
}

void Bindings::bind_area(const Spec &spec, std::optional<MaskSource> &target, bool with_attributes) {
    const auto read = [this, &target, with_attributes](const Given &given) {
        const auto *raster = std::get_if<RasterSource>(&target.emplace(mask_from(given, with_attributes)));
        return note_input(raster != nullptr ? raster->path : std::get<Polygons>(*target).name);
    };
    bind<QgsProcessingParameterMapLayer>(
        spec, read, QVariant(), optional,
        QList<int>{QgsProcessing::TypeRaster, QgsProcessing::TypeVectorPolygon});
}

void Bindings::catalogue(const Spec &spec, std::optional<CatalogueRows> &target) {
    const auto read = [this, &target](const Given &given) {
        return note_input((target = catalogue_from(given))->name);
    };
    bind<QgsProcessingParameterFeatureSource>(spec, read, QList<int>{QgsProcessing::TypeVector}, QVariant(),
                                              optional);
}

Bindings::Read Bindings::output_reader(const Spec &spec, std::string &path,
                                       std::function<QString(const Given &)> resolve) {
    results_.push_back({spec.name, [&path] { return to_variant(path); }, {}});
    return [this, &path, resolve = std::move(resolve)](const Given &given) {
        path = resolve(given).toStdString();
        if (!path.empty() && given.definition->type() != QgsProcessingParameterFolderDestination::typeName())
            reading_.output_files.push_back(path);
        return path;
    };
}

void Bindings::raster_output(const Spec &spec, std::string &path, Need need) {
    const auto resolve = [](const Given &given) {
        QString destination = layer_destination(given);
        const std::string extension = file_extension(destination.toStdString());
        if (!destination.isEmpty() && extension != "tif" && extension != "tiff")
            throw Error(destination.toStdString(), " must end in .tif, as rasters are written as GeoTIFF.");
        return destination;
    };
    bind<QgsProcessingParameterRasterDestination>(spec, output_reader(spec, path, resolve), QVariant(),
                                                  need != Need::Required, need != Need::Optional);
}

void Bindings::vector_output(const Spec &spec, std::string &path, Shape shape, Need need) {
    const auto type = shape == Shape::None    ? QgsProcessing::TypeVector
                      : shape == Shape::Point ? QgsProcessing::TypeVectorPoint
                                              : QgsProcessing::TypeVectorPolygon;
    bind<QgsProcessingParameterVectorDestination>(spec, output_reader(spec, path, layer_destination), type,
                                                  QVariant(), need != Need::Required, need != Need::Optional);
}

void Bindings::report_output(const Spec &spec, std::string &path, Need need) {
    bind<QgsProcessingParameterFileDestination>(spec, output_reader(spec, path, file_destination),
                                                translated(tr("HTML files (*.html)")), QVariant(),
                                                need != Need::Required, need != Need::Optional);
}

void Bindings::json_output(const Spec &spec, std::string &path, Need need) {
    bind<QgsProcessingParameterFileDestination>(spec, output_reader(spec, path, file_destination),
                                                translated(tr("JSON files (*.json)")), QVariant(),
                                                need != Need::Required, need != Need::Optional);
}

void Bindings::folder_output(const Spec &spec, std::string &path) {
    const auto resolve = [](const Given &given) {
        return Values::parameterAsString(given.definition, given.value, given.context);
    };
    bind<QgsProcessingParameterFolderDestination>(spec, output_reader(spec, path, resolve));
}

void Bindings::raster_result(const Spec &spec, const std::string &value) {
    bind_result<QgsProcessingOutputRasterLayer>(spec, value);
}

void Bindings::folder_result(const Spec &spec, const std::string &value) {
    bind_result<QgsProcessingOutputFolder>(spec, value);
}

void Bindings::text_result(const Spec &spec, const std::string &value) {
    bind_result<QgsProcessingOutputString>(spec, value);
}

void Bindings::number_result(const Spec &spec, const double &value) {
    bind_result<QgsProcessingOutputNumber>(spec, value);
}

} // namespace canopy
