#ifndef INK_CONES_GLSL
#define INK_CONES_GLSL

#include "ink/pixel_box.glsl"
#include "ink/placement.glsl"
#include "ink/shapes.glsl"

// A site's cone stands on an ellipse in the tangent plane. In view space.
struct Cone {
    vec3 centre;
    vec3 normal;
    mat2x3 axes;
    vec2 sag; // Of the surface under the ends of the axes.
};

Cone coneOf(Shape shape) {
    vec2 curvatures = clamp(vec2(shape.major, shape.minor), -0.7, 4.0);
    // Wide enough to leave no gaps, but not to jut out of a thin ridge.
    vec2 radii = unit * min(vec2(0.92), 0.7 / max(curvatures, 0.1));
    vec3 normal = turnToView(shape.normal);
    vec3 direction = turnToView(shape.direction);
    return Cone(viewFromDrawing(shape.position), normal, mat2x3(direction * radii.x, cross(normal, direction) * radii.y),
                0.5 * curvatures * radii * radii / unit);
}

PixelBox boxOf(Cone cone) {
    vec2 lean = view.perspective * cone.centre.xy / cone.centre.z;
    vec2 first = cone.axes[0].xy - lean * cone.axes[0].z;
    vec2 second = cone.axes[1].xy - lean * cone.axes[1].z;
    vec2 reach = sqrt(first * first + second * second) * pixelsAcross(1.0, cone.centre.z - unit);
    vec2 middle = pixelFromView(cone.centre);
    return boxBetween(middle - reach, middle + reach);
}

#endif
