// Compiles the stages that have pair loops once for each instruction set. A stage may use those above it.

#include "isph/linear/poisson.hpp"
#include "schemes/sharp/flow/flow.hpp"
#include "schemes/sharp/surface/areas.hpp"
#include "schemes/sharp/surface/labels.hpp"
#include "schemes/sharp/transport/sums.hpp"
#include "schemes/sharp/upkeep/rings.hpp"
#include "schemes/sharp/upkeep/shifts.hpp"
#include "schemes/sharp/walls/kernel_integrals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/sharp/vector_stages.cpp"
#include <hwy/foreach_target.h>

#include "isph/space/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::sharp::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;
namespace {

// clang-format off
#include "schemes/sharp/surface/support.lanes.cpp"
#include "schemes/sharp/surface/quadric.lanes.cpp"
#include "schemes/sharp/surface/contact_angle.lanes.cpp"
#include "schemes/sharp/surface/hysteresis.lanes.cpp"
#include "schemes/sharp/surface/fit.lanes.cpp"
#include "schemes/sharp/surface/imbalance.lanes.cpp"
#include "schemes/sharp/surface/band.lanes.cpp"
#include "schemes/sharp/surface/areas.lanes.cpp"
#include "schemes/sharp/surface/labels.lanes.cpp"
#include "schemes/sharp/flow/operators.lanes.cpp"
#include "schemes/sharp/flow/viscosity.lanes.cpp"
#include "schemes/sharp/flow/pressure.lanes.cpp"
#include "schemes/sharp/flow/strain.lanes.cpp"
#include "schemes/sharp/upkeep/shifts.lanes.cpp"
#include "schemes/sharp/upkeep/rings.lanes.cpp"
#include "schemes/sharp/transport/sums.lanes.cpp"
// clang-format on

}  // namespace
}  // namespace isph::sharp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::sharp {

ISPH_DISPATCH(measure_support);
ISPH_DISPATCH(fit_surface);
ISPH_DISPATCH(measure_imbalance);
ISPH_DISPATCH(extend_to_band);
ISPH_DISPATCH(measure_areas);
ISPH_DISPATCH(spread_labels);
ISPH_DISPATCH(find_gradient);
ISPH_DISPATCH(diffuse_momentum);
ISPH_DISPATCH(measure_wall_friction);
ISPH_DISPATCH(find_pressure_source);
ISPH_DISPATCH(apply_pressure);
ISPH_DISPATCH(measure_strain);
ISPH_DISPATCH(measure_pair_excess);
ISPH_DISPATCH(find_shifts);
ISPH_DISPATCH(measure_unevenness);
ISPH_DISPATCH(measure_intake);
ISPH_DISPATCH(survey_volume);
ISPH_DISPATCH(survey_surface);
ISPH_DISPATCH(measure_stretching);
ISPH_DISPATCH(measure_surface_outflow);
ISPH_DISPATCH(average_nearby);
ISPH_DISPATCH(average_markers);

}  // namespace isph::sharp
#endif
