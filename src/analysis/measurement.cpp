#include "analysis/measurement.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

namespace dewpoint {
namespace {

double degreesOf(double sine, double cosine) {
    return sine == 0 && cosine == 0 ? std::nan("") : glm::degrees(std::atan2(sine, cosine));
}

} // namespace

Measurement measureChain(std::span<const glm::dvec3> points, const Lattice& lattice) {
    Measurement result;
    std::vector<glm::dvec3> links;
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
        links.push_back(lattice.shortest(points[i + 1] - points[i]));
        result.distances.push_back(glm::length(links[i]));
        if (i < 1) {
            continue;
        }
        const glm::dvec3 normal = glm::cross(links[i - 1], links[i]);
        result.angles.push_back(degreesOf(glm::length(normal), -glm::dot(links[i - 1], links[i])));
        if (i >= 2) {
            result.dihedrals.push_back(
                degreesOf(result.distances[i - 1] * glm::dot(links[i - 2], normal),
                          glm::dot(glm::cross(links[i - 2], links[i - 1]), normal)));
        }
    }
    return result;
}

} // namespace dewpoint
