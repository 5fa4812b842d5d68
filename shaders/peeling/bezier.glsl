#ifndef PEELING_BEZIER_GLSL
#define PEELING_BEZIER_GLSL

// Polynomials in Bézier form over [0, 1], of the kernel's degree, and their first root by Bézier
// clipping (Kanamori and others 2008, 3.2 and 5.4).
#ifdef WYVILL
const int degree = 6;
#else
const int degree = 4;
#endif

struct Curve {
    float points[degree + 1];
};

const float noRoot = 2.0;

// Adds the kernel of the parabola with the control points q. Multiplying in Bernstein form gives
// the points that appendix A gets by clipping each kernel's whole curve.
void addKernelCurve(inout Curve curve, vec3 q) {
    // Both without their binomial coefficients.
    vec3 a = vec3(q.x, 2.0 * q.y, q.z);
    float square[5] = float[](a.x * a.x, 2.0 * a.x * a.y, 2.0 * a.x * a.z + a.y * a.y, 2.0 * a.y * a.z, a.z * a.z);
#ifdef WYVILL
    const float binomials[7] = float[](1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0);
    vec3 factor = (5.0 + 4.0 * q) * vec3(1.0, 2.0, 1.0) / 9.0;
    for (int i = 0; i < 5; ++i) {
        for (int j = 0; j < 3; ++j) {
            curve.points[i + j] += square[i] * factor[j] * (1.0 / binomials[i + j]);
        }
    }
#else
    const float binomials[5] = float[](1.0, 4.0, 6.0, 4.0, 1.0);
    for (int i = 0; i < 5; ++i) {
        curve.points[i] += square[i] * (1.0 / binomials[i]);
    }
#endif
}

// The part between two parameters, by de Casteljau's algorithm.
Curve clipped(Curve curve, float from, float to) {
    float share = from / max(to, 1e-30);
    for (int level = 1; level <= degree; ++level) {
        for (int i = degree; i > 0; --i) {
            curve.points[i] = i >= level ? mix(curve.points[i - 1], curve.points[i], to) : curve.points[i];
        }
    }
    for (int level = 1; level <= degree; ++level) {
        for (int i = 0; i < degree; ++i) {
            curve.points[i] = i <= degree - level ? mix(curve.points[i], curve.points[i + 1], share) : curve.points[i];
        }
    }
    return curve;
}

int signChanges(Curve curve) {
    int changes = 0;
    for (int i = 0; i < degree; ++i) {
        changes += (curve.points[i] < 0.0) != (curve.points[i + 1] < 0.0) ? 1 : 0;
    }
    return changes;
}

// Where the convex hull meets the axis, for control points that go from negative to positive once.
vec2 hullOnAxis(Curve curve) {
    vec2 range = vec2(1.0, 0.0);
    for (int i = 0; i < degree; ++i) {
        for (int j = 1; j <= degree; ++j) {
            bool crosses = j > i && curve.points[i] < 0.0 && curve.points[j] >= 0.0;
            float u = mix(float(i), float(j), curve.points[i] / (curve.points[i] - curve.points[j])) / float(degree);
            range = crosses ? vec2(min(range.x, u), max(range.y, u)) : range;
        }
    }
    return range;
}

// The least parameter at which the curve reaches zero from below, or noRoot.
//
// The stack holds only the ends of the three latest halves that wait. What falls off it is taken up
// as one piece later, so no root is lost.
float firstRoot(Curve curve) {
    const float closeEnough = 1e-4;
    // Raising the curve by its rounding error makes a double root count.
    float largest = 0.0;
    for (int i = 0; i <= degree; ++i) {
        largest = max(largest, abs(curve.points[i]));
    }
    for (int i = 0; i <= degree; ++i) {
        curve.points[i] += 1.2e-7 * largest;
    }
    vec2 part = vec2(0.0, 1.0);
    vec3 waiting = vec3(1.0);
    float root = curve.points[0] >= 0.0 ? 0.0 : noRoot;
    bool searching = root == noRoot && signChanges(curve) > 0;
    for (int left = 64; searching && left > 0; --left) {
        Curve piece = clipped(curve, part.x, part.y);
        int changes = signChanges(piece);
        float middle = 0.5 * (part.x + part.y);
        if (piece.points[0] >= 0.0) {
            root = part.x;
        } else if (changes == 0) {
            searching = part.y < 1.0;
            part = vec2(part.y, waiting.x);
            waiting = vec3(waiting.yz, 1.0);
        } else if (changes == 1) {
            part = mix(part.xx, part.yy, hullOnAxis(piece));
            root = part.y - part.x < closeEnough ? 0.5 * (part.x + part.y) : noRoot;
        } else {
            root = part.y - part.x < closeEnough ? middle : noRoot;
            waiting = vec3(part.y, waiting.xy);
            part.y = middle;
        }
        searching = searching && root == noRoot;
    }
    return root;
}

#endif
