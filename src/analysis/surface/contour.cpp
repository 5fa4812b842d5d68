#include "analysis/surface/contour.hpp"

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace dewpoint {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double fullTurn = 4;

/// Grows with the angle of (x, y) from 0 to 4, and needs no trigonometry.
double quarterTurns(double x, double y) {
    const double along = x / (std::abs(x) + std::abs(y));
    return 2 - std::copysign(1 + along, y);
}

/// The inverse of quarterTurns(), but for the length.
glm::dvec2 heading(double turns) {
    const double x = std::abs(turns - 2) - 1;
    return {x, std::copysign(1 - std::abs(x), 2 - turns)};
}

double radians(double turns) {
    const glm::dvec2 way = heading(turns);
    return std::atan2(way.y, way.x) + (turns <= 2 ? 0 : 2 * pi);
}

/// With a basis that is exact for every axis, and needs no branch.
Contour::Circle rimOf(const Cap& cap) {
    const glm::dvec3& n = cap.axis;
    const double sign = std::copysign(1.0, n.z);
    const double a = -1 / (sign + n.z);
    const double b = n.x * n.y * a;
    return {cap,
            std::sqrt((1 - cap.height) * (1 + cap.height)),
            {1 + sign * n.x * n.x * a, sign * b, -sign * n.x},
            {b, sign + n.y * n.y * a, -n.y}};
}

} // namespace

glm::dvec3 Contour::Circle::spoke(double angle) const {
    return std::cos(angle) * first + std::sin(angle) * second;
}

void Contour::build(std::span<Cap> caps) {
    circles_.clear();
    arcs_.clear();
    rimCount_ = 0;
    // The largest caps go first: a dozen of them bury most atoms.
    std::ranges::sort(caps, [](const Cap& a, const Cap& b) {
        return a.height != b.height ? a.height < b.height : a.atom < b.atom;
    });
    for (std::size_t i = 0; i < caps.size(); ++i) {
        if (i > 0 && caps[i].height == caps[i - 1].height && caps[i].axis == caps[i - 1].axis) {
            continue;
        }
        add(caps[i]);
        if (rimCount_ == 0) {
            return;
        }
    }
    listArcs();
}

void Contour::add(const Cap& cap) {
    bool changed = false;
    for (std::size_t i = rimCount_; i-- > 0;) {
        Rim& rim = rims_[i];
        if (glm::dot(rim.middle, cap.axis) + rim.reach < cap.height || !cut(rim, cap)) {
            continue;
        }
        changed = true;
        if (rim.stretches.empty()) {
            std::swap(rim, rims_[--rimCount_]);
        } else {
            bound(rim);
        }
    }

    const Circle circle = rimOf(cap);
    if (!changed) {
        // The circle crosses no arc, so one point tells whether all of it is covered.
        const glm::dvec3 point = cap.height * cap.axis + circle.radius * circle.first;
        if (std::ranges::any_of(circles_, [&](const Circle& other) {
                return glm::dot(point, other.cap.axis) > other.cap.height;
            })) {
            return;
        }
    }
    rims_.resize(std::max(rims_.size(), rimCount_ + 1));
    Rim& rim = rims_[rimCount_];
    rim.circle = static_cast<std::uint32_t>(circles_.size());
    rim.stretches.assign(1, {0, fullTurn, noAtom});
    circles_.push_back(circle);
    for (std::size_t i = 0; i < rim.circle && !rim.stretches.empty(); ++i) {
        cut(rim, circles_[i].cap);
    }
    if (!rim.stretches.empty()) {
        bound(rim);
        ++rimCount_;
    }
}

void Contour::bound(Rim& rim) const {
    const Circle& circle = circles_[rim.circle];
    rim.middle = circle.cap.height * circle.cap.axis;
    rim.reach = circle.radius;
    // An arc of under half a turn lies within the sphere on its chord. It may be split at 0.
    const Stretch& a = rim.stretches.front();
    const Stretch& b = rim.stretches.back();
    const double begin = std::max(a.begin, b.begin);
    const double end = std::min(a.end, b.end);
    if (rim.stretches.size() <= 2 && end - begin + (&a == &b ? 0 : fullTurn) < 2) {
        const glm::dvec2 from = glm::normalize(heading(begin));
        const glm::dvec2 to = glm::normalize(heading(end));
        const glm::dvec2 middle = circle.radius / 2 * (from + to);
        rim.middle += middle.x * circle.first + middle.y * circle.second;
        rim.reach *= glm::distance(from, to) / 2;
    }
}

bool Contour::cut(Rim& rim, const Cap& cap) const {
    // The cap covers the angles t with a cos t + b sin t > level.
    const Circle& circle = circles_[rim.circle];
    const double a = circle.radius * glm::dot(cap.axis, circle.first);
    const double b = circle.radius * glm::dot(cap.axis, circle.second);
    const double level = cap.height - circle.cap.height * glm::dot(cap.axis, circle.cap.axis);
    const double discriminant = a * a + b * b - level * level;
    std::vector<Stretch>& stretches = rim.stretches;
    if (discriminant <= 0) {
        if (level < 0) {
            stretches.clear();
        }
        return level < 0;
    }
    const double root = std::sqrt(discriminant);
    const double enter = quarterTurns(a * level + b * root, b * level - a * root);
    const double leave = quarterTurns(a * level - b * root, b * level + a * root);

    bool changed = false;
    for (std::size_t i = stretches.size(); i-- > 0;) {
        const Stretch old = stretches[i];
        Stretch& kept = stretches[i];
        if (enter > leave) { // What stays exposed lies between the two.
            kept.begin = std::max(old.begin, leave);
            kept = enter < old.end ? Stretch{kept.begin, enter, cap.atom} : kept;
            changed = changed || leave > old.begin || enter < old.end;
        } else if (enter < old.end && leave > old.begin) {
            changed = true;
            kept.begin = leave;
            if (enter > old.begin) {
                stretches.push_back({old.begin, enter, cap.atom});
            }
        }
        if (stretches[i].begin >= stretches[i].end) {
            stretches[i] = stretches.back();
            stretches.pop_back();
        }
    }
    return changed;
}

void Contour::listArcs() {
    for (const Rim& rim : std::span(rims_).first(rimCount_)) {
        const auto head = std::ranges::find(rim.stretches, 0.0, &Stretch::begin);
        const auto tail = std::ranges::find(rim.stretches, noAtom, &Stretch::endAtom);
        const bool joined = head != tail && std::max(head, tail) != rim.stretches.end();
        for (auto stretch = rim.stretches.begin(); stretch != rim.stretches.end(); ++stretch) {
            if (!joined || stretch != tail) {
                const double begin = joined && stretch == head ? radians(tail->begin) - 2 * pi
                                                               : radians(stretch->begin);
                arcs_.push_back(
                    {&circles_[rim.circle], begin, radians(stretch->end), stretch->endAtom});
            }
        }
    }
}

// By Stokes's theorem the area is the integral of (1 - cos latitude) d longitude along the arcs.
// That form is singular only opposite its pole, which is put in the middle of the largest cap.
double Contour::exposedArea() const {
    if (circles_.empty()) {
        return 4 * pi;
    }
    const glm::dvec3 pole = -circles_.front().cap.axis;
    double area = 0;
    for (const Arc& arc : arcs_) {
        const Circle& circle = *arc.circle;
        const double height = circle.cap.height;
        const double tilt = glm::dot(pole, circle.cap.axis);
        const double half = std::min(pi, (arc.end - arc.begin) / 2);
        const double lean = circle.radius * glm::dot(pole, circle.spoke(arc.begin + half));
        area += 2 * half * height - 2 * std::atan2((tilt + height) * std::sin(half),
                                                   (1 + tilt * height) * std::cos(half) + lean);
    }
    return std::max(area, 0.0);
}

} // namespace dewpoint
