#pragma once

#include <glm/vec3.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace dewpoint {

/// The part of a unit sphere that a neighbour covers: the points u with dot(u, axis) > height.
struct Cap {
    glm::dvec3 axis;
    double height;
    std::uint32_t atom;
};

/// The boundary of what caps leave exposed of one sphere, built up one cap at a time (Totrov and
/// Abagyan 1996). No step relies on arcs joining into loops, so rounding cannot derail it.
class Contour {
public:
    static constexpr std::uint32_t noAtom = 0xffffffff;

    /// The rim of a cap. Angles run anticlockwise about its axis, from `first` to `second`.
    struct Circle {
        Cap cap;
        double radius;
        glm::dvec3 first;
        glm::dvec3 second;

        glm::dvec3 spoke(double angle) const;
    };

    /// An exposed stretch of a circle.
    struct Arc {
        const Circle* circle;
        double begin;
        double end;
        std::uint32_t endAtom; ///< Whose cap ends it; noAtom for a full circle.
    };

    /// Reorders the caps. Of equal ones, that of the lowest atom counts.
    void build(std::span<Cap> caps);

    std::span<const Arc> arcs() const { return arcs_; }
    /// The solid angle that is exposed.
    double exposedArea() const;

private:
    /// An arc that is still being cut, in quarter turns from 0 to 4. It never crosses 0.
    struct Stretch {
        double begin;
        double end;
        std::uint32_t endAtom;
    };

    /// A circle with stretches left.
    struct Rim {
        std::uint32_t circle;
        std::vector<Stretch> stretches;
        glm::dvec3 middle; ///< Of a sphere around the stretches, which most caps miss.
        double reach;
    };

    void add(const Cap& cap);
    /// Returns whether the cap took anything away.
    bool cut(Rim& rim, const Cap& cap) const;
    void bound(Rim& rim) const;
    void listArcs();

    std::vector<Circle> circles_; ///< Of every cap that covered something new.
    std::vector<Rim> rims_;       ///< Those beyond rimCount_ only keep their memory.
    std::size_t rimCount_ = 0;
    std::vector<Arc> arcs_;
};

} // namespace dewpoint
