#include "render/rolled_probe.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace dewpoint::test {
namespace {

constexpr double pi = std::numbers::pi;

/// Where the ray enters and leaves the ball; an empty span if it misses.
glm::dvec2 chord(const Ray& ray, const glm::dvec3& centre, double radius) {
    const glm::dvec3 offset = centre - ray.origin;
    const double along = glm::dot(offset, ray.direction);
    const double half2 = radius * radius - glm::dot(offset, offset) + along * along;
    return half2 > 0 ? along + std::sqrt(half2) * glm::dvec2(-1, 1) : glm::dvec2(0);
}

} // namespace

RolledProbe::RolledProbe(const std::vector<Ball>& atoms, double probeRadius, double spacing)
    : probeRadius_(probeRadius), origin_(INFINITY) {
    glm::dvec3 far(-INFINITY);
    for (const Ball& atom : atoms) {
        grown_.push_back({atom.centre, atom.radius + probeRadius});
        origin_ = glm::min(origin_, atom.centre - atom.radius - 3 * probeRadius);
        far = glm::max(far, atom.centre + atom.radius + 3 * probeRadius);
    }
    counts_ = cellOf(far) + 1;
    cells_.resize(indexOf(counts_ - 1) + 1);
    for (std::size_t atom = 0; atom < atoms.size(); ++atom) {
        rollOn(atom, spacing);
    }
}

void RolledProbe::rollOn(std::size_t atom, double spacing) {
    const Ball& own = grown_[atom];
    std::vector<Ball> others;
    for (const Ball& other : grown_) {
        const glm::dvec3 offset = other.centre - own.centre;
        if (&other != &own && glm::dot(offset, offset) < std::pow(own.radius + other.radius, 2)) {
            others.push_back(other);
        }
    }
    std::vector<Ball> blockers = others;
    const auto setDown = [&](const glm::dvec3& point) {
        for (Ball& blocker : blockers) {
            const glm::dvec3 offset = point - blocker.centre;
            if (glm::dot(offset, offset) < blocker.radius * blocker.radius - 1e-9) {
                std::swap(blocker, blockers.front()); // It likely blocks the next one too.
                return;
            }
        }
        cells_[indexOf(cellOf(point))].emplace_back(point);
    };
    const auto ring = [&](const glm::dvec3& axis, double height, double step) {
        const double radius = std::sqrt(own.radius * own.radius - height * height);
        const glm::dvec3 side = glm::normalize(glm::cross(axis, glm::dvec3(0.37, 0.51, 0.78)));
        const glm::dvec3 up = glm::cross(axis, side);
        const int count = 3 + static_cast<int>(2 * pi * radius / step);
        const double cosine = std::cos(2 * pi / count);
        const double sine = std::sin(2 * pi / count);
        glm::dvec2 spoke(radius, 0);
        for (int i = 0; i < count; ++i) {
            setDown(own.centre + height * axis + spoke.x * side + spoke.y * up);
            spoke = {cosine * spoke.x - sine * spoke.y, sine * spoke.x + cosine * spoke.y};
        }
    };

    const int rings = 1 + static_cast<int>(pi * own.radius / spacing);
    for (int i = 0; i < rings; ++i) {
        ring({0, 0, 1}, own.radius * std::cos(pi * (i + 0.5) / rings), spacing);
    }
    for (const Ball& other : others) {
        const glm::dvec3 offset = other.centre - own.centre;
        const double distance = glm::length(offset);
        const double height =
            (distance + (own.radius * own.radius - other.radius * other.radius) / distance) / 2;
        if (std::abs(height) < own.radius && offset.x >= 0) {
            ring(offset / distance, height, spacing / 10);
        }
    }
}

template <typename Visit>
void RolledProbe::forProbesNear(const glm::dvec3& point, Visit visit) const {
    for (int i = 0; i < 27; ++i) {
        const glm::ivec3 cell = cellOf(point) + glm::ivec3(i % 3, i / 3 % 3, i / 9) - 1;
        std::ranges::for_each(cells_[indexOf(cell)], visit);
    }
}

double RolledProbe::hit(const Ray& ray) const {
    std::vector<glm::dvec2> chords;
    for (const Ball& ball : grown_) {
        if (const glm::dvec2 span = chord(ray, ball.centre, ball.radius); span.y > 0) {
            chords.push_back(span);
        }
    }
    for (double t = 0;;) {
        // Outside the grown atoms, there is room for a probe at every point.
        double next = INFINITY;
        for (const glm::dvec2& span : chords) {
            next = span.y > t ? std::min(next, std::max(t, span.x)) : next;
        }
        if (std::isinf(next)) {
            return next;
        }
        t = next;
        const glm::dvec3 point = ray.origin + t * ray.direction;
        forProbesNear(point, [&](const glm::dvec3& probe) {
            if (glm::dot(probe - point, probe - point) < probeRadius_ * probeRadius_ + 1e-9) {
                next = std::max(next, chord(ray, probe, probeRadius_).y);
            }
        });
        if (next < t + 1e-6) {
            return t;
        }
        t = next;
    }
}

glm::ivec3 RolledProbe::cellOf(const glm::dvec3& point) const {
    return (point - origin_) / probeRadius_;
}

std::size_t RolledProbe::indexOf(const glm::ivec3& cell) const {
    return (static_cast<std::size_t>(cell.z) * counts_.y + cell.y) * counts_.x + cell.x;
}

} // namespace dewpoint::test
