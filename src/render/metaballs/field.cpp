#include "render/metaballs/field.hpp"

#include "gl/program.hpp"

#include <cmath>

namespace dewpoint {

void MetaballSettings::bind(Binder& bind) {
    bind.group("Metaballs", "metaballs");
    bind(influence,
         {.key = "metaballs.influence",
          .label = "Influence",
          .help = "How far a particle's field reaches, in radii. More gives smoother surfaces.",
          .min = 1.1,
          .max = 6});
    bind(threshold,
         {.key = "metaballs.threshold",
          .label = "Threshold",
          .help = "The field's level on the surface. At 1, a lone particle is its own sphere; "
                  "from about 2, lone particles vanish and clusters remain.",
          .min = 0.05,
          .max = 10});
    bind(kernel,
         {.key = "metaballs.kernel",
          .label = "Kernel",
          .help = "The field of one particle: quartic, or Wyvill's polynomial of degree six.",
          .choices = "quartic wyvill",
          .advanced = true});
}

Field::Field(const Settings& settings)
    : settings_(settings.get<MetaballSettings>()),
      level_(settings_.threshold * kernel(1 - 1 / (settings_.influence * settings_.influence))) {}

double Field::kernel(double q) const {
    return q * q * (settings_.kernel == Kernel::Wyvill ? (5 + 4 * q) / 9 : 1);
}

float Field::coreRadius() const {
    double low = 0;
    double high = 1;
    for (int i = 0; i < 50; ++i) {
        const double middle = (low + high) / 2;
        (kernel(middle) < level_ ? low : high) = middle;
    }
    return static_cast<float>(settings_.influence * std::sqrt(1 - high));
}

void Field::setUniforms(const gl::Program& program) const {
    program.set("fieldLevel", level_).set("influence", influence());
}

} // namespace dewpoint
