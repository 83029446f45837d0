#include "algorithms/qgis/bindings.h"

#include "core/support/error.h"
#include "core/support/paths.h"

#include <qgsprocessingcontext.h>

namespace canopy {
namespace {

using Values = QgsProcessingParameters;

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

template <class Definition, class Value>
void Bindings::bind_result(const Spec &spec, const Value &value) {
    results_.push_back({spec.name, [&value] { return to_variant(value); },
                        [spec] { return new Definition(spec.name, translated(spec.label)); }});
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
    const auto type = shape == Shape::None    ? qgis::tables
                      : shape == Shape::Point ? qgis::points
                                              : qgis::polygons;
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
