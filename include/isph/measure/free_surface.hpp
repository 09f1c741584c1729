#pragma once

#include <functional>
#include <vector>

#include "isph/core/particles.hpp"
#include "isph/measure/bodies.hpp"
#include "isph/measure/point_cloud.hpp"
#include "isph/physics/model.hpp"
#include "isph/physics/scheme_traits.hpp"

namespace isph {

/// The outer layer lies this far inside the liquid, in spacings.
inline constexpr double outer_layer_depth = 0.5;

/// A particle of the outermost layer.
struct OuterParticle {
  int index;
  /// Its place among the resolved bodies.
  int body;
  /// Moved along the normal to `outer_layer_depth` if the scheme gives its true depth.
  Vec3 position;
  /// Rough: it only tells which way the particle faces.
  Vec3 normal;
  double weight;
  /// See `side_of_walls`.
  Vec3 side = Vec3::Zero();
};

/// A piece of the free surface: half a spacing outside a quadric through the outer layer. Exact for spheres.
struct Patch {
  struct Sample {
    /// Negative in the liquid.
    double distance;
    Vec3 normal;
  };

  [[nodiscard]] Sample at(const Vec3& point) const;
  /// The sum of the principal curvatures.
  [[nodiscard]] double total_curvature() const;

  /// The quadric is value + slope . r + r . bend r / 2 = 0, with r measured from the origin.
  Vec3 origin;
  double value;
  Vec3 slope;
  Mat3 bend;
};

/// A point of the free surface.
struct SurfacePoint {
  Vec3 position;
  Vec3 normal;
  /// Its place among the resolved bodies.
  int body = 0;
};

/// The free surface of the resolved bodies, in solver units. Its shape comes from positions alone: a scheme's
/// normals hold the contact angle that the case asked for, so they would only hand that back.
/// Making it is collective, and each rank then has the part that its own particles form.
class FreeSurface {
 public:
  /// The largest radius of a fit.
  static constexpr double widest_fit = 4.5;
  /// How far from a particle of the layer `any_near` can look.
  static constexpr double widest_search = widest_fit + 3;

  FreeSurface(const Particles& particles, const Bodies& bodies, const Model& model, SurfaceMarks marks);

  [[nodiscard]] const std::vector<OuterParticle>& layer() const { return layer_; }
  /// One for each particle of the layer.
  [[nodiscard]] const std::vector<Patch>& patches() const { return patches_; }
  /// One above each particle that is well within the layer.
  [[nodiscard]] std::vector<SurfacePoint> points() const;
  /// The places in the layer of the particles within `radius` of a point, not counting their images.
  [[nodiscard]] std::vector<int> own_near(const Vec3& point, double radius) const;
  /// A patch through the layer within `radius` of one of its particles.
  [[nodiscard]] Patch fit(const OuterParticle& center, double radius) const;
  /// Whether a particle of the layer within `radius` of a point passes the test. It is given as its image is.
  [[nodiscard]] bool any_near(const Vec3& point, double radius,
                              const std::function<bool(const OuterParticle&)>& test) const;

 private:
  std::vector<OuterParticle> layer_;
  /// The layer, then the particles near it of other ranks' layers.
  std::vector<OuterParticle> surroundings_;
  PointCloud cloud_;
  std::vector<Patch> patches_;
};

}  // namespace isph
