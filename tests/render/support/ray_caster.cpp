#include "render/support/ray_caster.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <algorithm>
#include <cmath>

namespace dewpoint::test {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// Where the ray's line enters and leaves the ball; both infinite if it misses.
glm::dvec2 chord(const Ray& ray, const glm::dvec3& centre, double radius) {
    const glm::dvec3 offset = centre - ray.origin;
    const double middle = glm::dot(offset, ray.direction);
    const double discriminant = middle * middle - glm::dot(offset, offset) + radius * radius;
    return discriminant < 0 ? glm::dvec2(never)
                            : middle + std::sqrt(discriminant) * glm::dvec2(-1, 1);
}

/// As the papers print them, for a distance in radii of influence.
double kernel(double distance, bool wyvill) {
    const double u = distance * distance;
    if (u >= 1) {
        return 0;
    }
    return wyvill ? 1 - 22.0 / 9 * u + 17.0 / 9 * u * u - 4.0 / 9 * u * u * u : (1 - u) * (1 - u);
}

} // namespace

Ray rayThrough(const Camera& camera, glm::ivec2 size, glm::ivec2 pixel) {
    const glm::dvec3 toTarget = camera.target - camera.position;
    const glm::dvec3 forward = glm::normalize(toTarget);
    const glm::dvec3 right = glm::normalize(glm::cross(forward, camera.up));
    const glm::dvec3 up = glm::cross(right, forward);
    const double unit = 2 * std::tan(glm::radians(camera.fov / 2)) / size.y;
    const glm::dvec3 aside =
        unit * (right * (pixel.x + 0.5 - size.x / 2.0) + up * (size.y / 2.0 - pixel.y - 0.5));
    if (camera.projection == Projection::Orthographic) {
        return {camera.position + aside * glm::length(toTarget), forward};
    }
    return {camera.position, glm::normalize(forward + aside)};
}

DepthMap castRays(const Camera& camera, glm::ivec2 size,
                  const std::function<double(const Ray&)>& firstHit) {
    DepthMap depth;
    for (int y = 0; y < size.y; ++y) {
        for (int x = 0; x < size.x; ++x) {
            depth.push_back(static_cast<float>(firstHit(rayThrough(camera, size, {x, y}))));
        }
    }
    return depth;
}

double entryDistance(const Ray& ray, const Ball& ball) {
    const double entry = chord(ray, ball.centre, ball.radius).x;
    return entry > 0 ? entry : never;
}

double hitSpheres(const Ray& ray, const std::vector<Ball>& balls) {
    double nearest = never;
    for (const Ball& ball : balls) {
        nearest = std::min(nearest, entryDistance(ray, ball));
    }
    return nearest;
}

double fieldAt(const glm::dvec3& point, const std::vector<Ball>& balls, const FieldShape& shape) {
    double sum = 0;
    for (const Ball& ball : balls) {
        sum += kernel(glm::distance(point, ball.centre) / (shape.influence * ball.radius),
                      shape.wyvill);
    }
    return sum / kernel(1 / shape.influence, shape.wyvill);
}

double hitMetaballs(const Ray& ray, const std::vector<Ball>& balls, const FieldShape& shape) {
    std::vector<Ball> crossed;
    std::vector<glm::dvec2> chords;
    double step = never;
    for (const Ball& ball : balls) {
        const glm::dvec2 span = chord(ray, ball.centre, shape.influence * ball.radius);
        if (span.y > 0 && span.y < never) {
            crossed.push_back(ball);
            chords.push_back(span);
            step = std::min(step, ball.radius / 100);
        }
    }
    std::ranges::sort(chords, {}, [](const glm::dvec2& span) { return span.x; });
    const auto inside = [&](double t) {
        return fieldAt(ray.origin + t * ray.direction, crossed, shape) >= shape.threshold;
    };
    if (inside(0)) {
        return hitSpheres(ray, balls);
    }
    double t = 0;
    for (const glm::dvec2& span : chords) {
        for (t = std::max(t, span.x); t < span.y;) {
            t += step;
            if (inside(t)) {
                for (int i = 0; i < 20; ++i) {
                    step /= 2;
                    t -= inside(t - step) ? step : 0;
                }
                return t;
            }
        }
    }
    return never;
}

double agreement(const DepthMap& first, const DepthMap& second, double tolerance) {
    double covered = 0;
    double close = 0;
    for (std::size_t i = 0; i < first.size(); ++i) {
        covered += std::isfinite(first[i]) || std::isfinite(second.at(i)) ? 1 : 0;
        close += std::abs(first[i] - second.at(i)) <= tolerance ? 1 : 0;
    }
    return close / covered;
}

double coverage(const DepthMap& depth) {
    const auto covered =
        std::ranges::count_if(depth, [](float value) { return std::isfinite(value); });
    return static_cast<double>(covered) / static_cast<double>(depth.size());
}

} // namespace dewpoint::test
