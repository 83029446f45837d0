#include "core/raster/polygon_mask.h"

#include "core/raster/dataset_pool.h"
#include "core/support/error.h"
#include "core/support/gdal_scope.h"

#include <gdal_alg.h>
#include <gdal_priv.h>
#include <ogr_geometry.h>

namespace canopy {
namespace {

/// Rewrites the vertices of a geometry as pixel coordinates.
class ToPixels final : public OGRDefaultGeometryVisitor {
public:
    ToPixels(const Crs &from, const Grid &grid)
        : reprojection_(Reprojection::between(from, grid.crs())), grid_(grid) {}

    using OGRDefaultGeometryVisitor::visit;
    void visit(OGRLinearRing *ring) override {
        std::vector<Point> points;
        for (const auto &vertex : *ring)
            points.push_back({vertex.getX(), vertex.getY()});
        reprojection_.apply(points);
        // On a binary fraction of a pixel, a vertex moves to any tile's origin without rounding.
        const auto snap = [](double value) { return std::round(value * 65536) / 65536; };
        for (std::size_t i = 0; i < points.size(); ++i) {
            const Point pixel = grid_.to_pixel(points[i]);
            lost_ = lost_ || std::isnan(pixel.x);
            ring->setPoint(static_cast<int>(i), snap(pixel.x), snap(pixel.y));
        }
    }
    /// Whether a vertex lay where the grid's projection does not reach.
    bool lost() const { return lost_; }

private:
    const Reprojection &reprojection_;
    const Grid &grid_;
    bool lost_ = false;
};

class Shapes {
public:
    void add(OGRGeometryUniquePtr in_pixels, std::int32_t number) {
        OGREnvelope bounds;
        in_pixels->getEnvelope(&bounds);
        shapes_.push_back({std::move(in_pixels), bounds, number});
    }

    struct Selection {
        std::vector<OGRGeometryH> geometries;
        std::vector<double> numbers;
    };

    Selection touching(const Window &window) const {
        OGREnvelope bounds;
        bounds.Merge(window.x, window.y);
        bounds.Merge(window.right(), window.bottom());
        Selection found;
        for (const Shape &shape : shapes_) {
            if (shape.bounds.Intersects(bounds) != 0) {
                found.geometries.push_back(OGRGeometry::ToHandle(shape.geometry.get()));
                found.numbers.push_back(shape.number);
            }
        }
        return found;
    }

    Plane<std::int32_t> draw(const Window &window) const {
        Plane<std::int32_t> plane(window);
        auto [geometries, numbers] = touching(window);
        if (geometries.empty() || window.empty())
            return plane;
        const GdalScope gdal;
        const Dataset canvas(GetGDALDriverManager()->GetDriverByName("MEM")->Create(
            "", window.width, window.height, 1, GDT_Int32, nullptr));
        gdal.check(canvas != nullptr, "Cannot rasterise the polygons");
        Grid::Transform origin{static_cast<double>(window.x), 1, 0, static_cast<double>(window.y), 0, 1};
        canvas->SetGeoTransform(origin.data());
        int band = 1;
        const bool drawn = GDALRasterizeGeometries(
                               canvas.get(), 1, &band, static_cast<int>(geometries.size()), geometries.data(),
                               nullptr, nullptr, numbers.data(), nullptr, nullptr, nullptr) == CE_None &&
                           canvas->GetRasterBand(1)->RasterIO(GF_Read, 0, 0, window.width, window.height,
                                                              plane.data(), window.width, window.height,
                                                              GDT_Int32, 0, 0, nullptr) == CE_None;
        gdal.check(drawn, "Cannot rasterise the polygons");
        return plane;
    }

private:
    struct Shape {
        OGRGeometryUniquePtr geometry;
        OGREnvelope bounds;
        std::int32_t number;
    };
    std::vector<Shape> shapes_;
};

OGRGeometryUniquePtr parse_polygon(const std::string &wkb, const std::string &layer) {
    OGRGeometry *parsed = nullptr;
    if (OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &parsed, wkb.size()) != OGRERR_NONE)
        throw Error(layer, " holds a geometry that cannot be read.");
    // This also straightens curves.
    return OGRGeometryUniquePtr(OGRGeometryFactory::forceTo(parsed, wkbMultiPolygon));
}

} // namespace

NumberedPolygons rasterise(const Polygons &polygons, const Grid &grid) {
    const GdalScope gdal;
    // An edge that is straight in one projection bends in another. Steps of a kilometre follow it closely.
    const OGRSpatialReference system = polygons.crs.to_ogr();
    const double step = system.IsGeographic() != 0 ? 0.01 : 1000 / system.GetLinearUnits();
    const auto shapes = std::make_shared<Shapes>();
    std::int32_t number = 0;
    for (const std::string &wkb : polygons.wkb) {
        ++number;
        OGRGeometryUniquePtr shape = parse_polygon(wkb, polygons.name);
        if (wkbFlatten(shape->getGeometryType()) != wkbMultiPolygon)
            throw Error(polygons.name, " holds a ", shape->getGeometryName(), ", but a mask needs polygons.");
        for (const OGRPolygon *part : *shape->toMultiPolygon()) {
            OGRGeometryUniquePtr polygon(part->clone());
            if (polygons.crs != grid.crs())
                polygon->segmentize(step);
            ToPixels to_pixels(polygons.crs, grid);
            polygon->accept(&to_pixels);
            if (to_pixels.lost())
                throw Error(polygons.name, " has polygons that cannot be projected to \"", grid.crs().name(),
                            "\". Check its coordinate system, or clip it to the area of the imagery.");
            if (polygon->IsEmpty() == 0)
                shapes->add(std::move(polygon), number);
        }
    }
    if (shapes->touching(grid.window()).numbers.empty())
        throw Error("No polygon of ", polygons.name, " lies within the other data.");
    return [shapes](const Window &window) { return shapes->draw(window); };
}

} // namespace canopy
